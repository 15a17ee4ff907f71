<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.polyad</groupId>
    <artifactId>polyad-parent</artifactId>
    <version>1</version>
  </parent>

  <artifactId>framework-api</artifactId>
  <version>1.1.0</version>
  <name>Polyad API</name>
  <description>Tensors, models, requests, results, the service interfaces and the registry.</description>

  <dependencies>
    <!-- Marks the interfaces that only Polyad implements; bnd gives their implementers a narrow import range. -->
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.annotation.versioning</artifactId>
      <version>1.1.2</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
