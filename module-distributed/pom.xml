<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.polyad</groupId>
    <artifactId>polyad-parent</artifactId>
    <version>1</version>
  </parent>

  <artifactId>polyad-distributed</artifactId>
  <packaging>pom</packaging>
  <name>Polyad multi-node backends</name>

  <modules>
    <module>blocks</module>
    <module>grid</module>
    <module>grid-tests</module>
    <module>spark</module>
    <module>spark-app</module>
  </modules>
</project>
