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

  <artifactId>metadata-store-clusterj</artifactId>
  <packaging>${clusterj.packaging}</packaging>
  <description>The store through ClusterJ, built only with -Dclusterj.jar=PATH</description>

  <properties>
    <!-- Without ClusterJ nothing is compiled, but the sources are still formatted and checked. -->
    <clusterj.packaging>pom</clusterj.packaging>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.tidefs</groupId>
      <artifactId>metadata-store</artifactId>
    </dependency>
  </dependencies>

  <build>
    <finalName>tidefs-clusterj</finalName>
  </build>

  <profiles>
    <profile>
      <id>clusterj</id>
      <activation>
        <property>
          <name>clusterj.jar</name>
        </property>
      </activation>
      <properties>
        <clusterj.packaging>jar</clusterj.packaging>
      </properties>
      <dependencies>
        <!-- GPL-2.0, and in no public repository. It comes with the operator's NDB. -->
        <dependency>
          <groupId>com.mysql.clusterj</groupId>
          <artifactId>clusterj</artifactId>
          <version>local</version>
          <scope>system</scope>
          <systemPath>${clusterj.jar}</systemPath>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
