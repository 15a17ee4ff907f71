<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.polyad</groupId>
    <artifactId>polyad-parent</artifactId>
    <version>1</version>
  </parent>

  <artifactId>framework-testkit</artifactId>
  <version>1.1.0</version>
  <name>Polyad test kit</name>
  <description>Contract tests for plugins, and problem generators.</description>

  <dependencies>
    <dependency>
      <groupId>dev.polyad</groupId>
      <artifactId>framework-api</artifactId>
    </dependency>
    <!-- A project that extends the contracts has its own JUnit, and the generators need none. -->
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
