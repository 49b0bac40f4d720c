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

  <artifactId>dfs-client</artifactId>
  <description>Hadoop's ClientProtocol over HTTP invocations and TCP links</description>

  <dependencies>
    <dependency>
      <groupId>io.tidefs</groupId>
      <artifactId>protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>com.squareup.okhttp3</groupId>
      <artifactId>okhttp-jvm</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-common</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-hdfs-client</artifactId>
      <scope>provided</scope>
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
              <outputFile>${project.build.directory}/tidefs-client.jar</outputFile>
              <artifactSet>
                <excludes>
                  <!-- Hadoop brings SLF4J. The others are never loaded. -->
                  <exclude>org.slf4j:*</exclude>
                  <exclude>com.google.errorprone:*</exclude>
                  <exclude>org.jetbrains:annotations</exclude>
                  <exclude>org.objenesis:*</exclude>
                </excludes>
              </artifactSet>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>META-INF/**</exclude>
                    <exclude>**/*.kotlin_builtins</exclude>
                  </excludes>
                </filter>
              </filters>
              <relocations>
                <relocation>
                  <pattern>com.esotericsoftware.</pattern>
                  <shadedPattern>io.tidefs.internal.shaded.com.esotericsoftware.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>com.google.gson.</pattern>
                  <shadedPattern>io.tidefs.internal.shaded.com.google.gson.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>kotlin.</pattern>
                  <shadedPattern>io.tidefs.internal.shaded.kotlin.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>okhttp3.</pattern>
                  <shadedPattern>io.tidefs.internal.shaded.okhttp3.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>okio.</pattern>
                  <shadedPattern>io.tidefs.internal.shaded.okio.</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.jspecify.</pattern>
                  <shadedPattern>io.tidefs.internal.shaded.org.jspecify.</shadedPattern>
                </relocation>
              </relocations>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
