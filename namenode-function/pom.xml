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

  <artifactId>namenode-function</artifactId>
  <description>The OpenWhisk action: file system rules, inode trie and commit pipeline</description>

  <dependencies>
    <dependency>
      <groupId>io.tidefs</groupId>
      <artifactId>protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>io.tidefs</groupId>
      <artifactId>metadata-store</artifactId>
    </dependency>
    <dependency>
      <groupId>io.tidefs</groupId>
      <artifactId>coherence</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>runtime</scope>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>io.tidefs</groupId>
      <artifactId>metadata-store</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.tidefs</groupId>
      <artifactId>protocol</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/tidefs-namenode.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <!-- Most of Guava, Netty and ZooKeeper's server is never reached. -->
              <minimizeJar>true</minimizeJar>
              <artifactSet>
                <excludes>
                  <!-- ZooKeeper needs these only for TLS and its Netty socket. -->
                  <exclude>io.netty:netty-tcnative*</exclude>
                  <exclude>io.netty:*epoll</exclude>
                </excludes>
              </artifactSet>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/*.DSA</exclude>
                    <exclude>META-INF/*.RSA</exclude>
                    <exclude>META-INF/*.SF</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                  </excludes>
                </filter>
                <!-- These two load their classes by name. -->
                <filter>
                  <artifact>org.mariadb.jdbc:*</artifact>
                  <includes>
                    <include>**</include>
                  </includes>
                </filter>
                <filter>
                  <artifact>com.zaxxer:*</artifact>
                  <includes>
                    <include>**</include>
                  </includes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>io.tidefs.internal.namenode.action.ActionMain</mainClass>
                  <manifestEntries>
                    <Multi-Release>true</Multi-Release>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
