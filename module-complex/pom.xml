<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.polyad</groupId>
    <artifactId>polyad-parent</artifactId>
    <version>1</version>
  </parent>

  <artifactId>module-complex</artifactId>
  <version>1.0.0</version>
  <name>Polyad complex decompositions</name>
  <description>CP, Tucker and block term models of complex data.</description>

  <dependencies>
    <dependency>
      <groupId>dev.polyad</groupId>
      <artifactId>framework-api</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.polyad</groupId>
      <artifactId>framework-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.polyad</groupId>
      <artifactId>framework-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
