<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.polyad</groupId>
    <artifactId>polyad-parent</artifactId>
    <version>1</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>polyad-grid-tests</artifactId>
  <version>1.0.0</version>
  <name>Polyad grid tests</name>
  <description>The grid with real solvers, worker processes and containers.</description>

  <dependencies>
    <dependency>
      <groupId>dev.polyad</groupId>
      <artifactId>framework-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.polyad</groupId>
      <artifactId>module-cp</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.polyad</groupId>
      <artifactId>module-hooi</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.polyad</groupId>
      <artifactId>module-io</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.polyad</groupId>
      <artifactId>module-grid</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.polyad</groupId>
      <artifactId>polyad-cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.testcontainers</groupId>
      <artifactId>testcontainers</artifactId>
      <version>2.0.5</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <jar.skipIfEmpty>true</jar.skipIfEmpty>
  </properties>
</project>
