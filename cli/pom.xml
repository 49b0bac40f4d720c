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

  <artifactId>cli</artifactId>
  <description>The tidefs command and the local cluster</description>

  <dependencies>
    <dependency>
      <groupId>io.tidefs</groupId>
      <artifactId>datanode-shim</artifactId>
    </dependency>
    <dependency>
      <groupId>io.tidefs</groupId>
      <artifactId>openwhisk-deploy</artifactId>
    </dependency>
    <dependency>
      <groupId>io.tidefs</groupId>
      <artifactId>hammer-bench</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
  </dependencies>
</project>
