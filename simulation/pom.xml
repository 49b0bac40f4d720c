<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.tidefs</groupId>
    <artifactId>tidefs</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>simulation</artifactId>
  <description>The real clients and instances in a seeded world of faults. Tests only.</description>

  <dependencies>
    <dependency>
      <groupId>io.tidefs</groupId>
      <artifactId>namenode-function</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.tidefs</groupId>
      <artifactId>dfs-client</artifactId>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>org.apache.hadoop</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!-- For its model of the namespace and its checker, which need nothing else. -->
    <dependency>
      <groupId>io.tidefs</groupId>
      <artifactId>hammer-bench</artifactId>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>
</project>
