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

  <artifactId>polyad-osgi-tests</artifactId>
  <version>1.0.0</version>
  <name>Polyad OSGi tests</name>
  <description>Tests of the bundles in Apache Felix.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <!-- A module joins the tests with a line here and, for each family, a line in ModulesIT. -->
    <dependency><groupId>dev.polyad</groupId><artifactId>module-cp</artifactId></dependency>
    <dependency><groupId>dev.polyad</groupId><artifactId>module-hooi</artifactId></dependency>
    <dependency><groupId>dev.polyad</groupId><artifactId>module-receptor</artifactId></dependency>
    <dependency><groupId>dev.polyad</groupId><artifactId>polyad-report</artifactId></dependency>
    <dependency><groupId>dev.polyad</groupId><artifactId>module-io</artifactId></dependency>

    <dependency>
      <groupId>dev.polyad</groupId>
      <artifactId>polyad-osgi</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.felix</groupId>
      <artifactId>org.apache.felix.framework</artifactId>
      <version>7.0.5</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.felix</groupId>
      <artifactId>org.apache.felix.gogo.runtime</artifactId>
      <version>1.1.6</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.felix</groupId>
      <artifactId>org.apache.felix.gogo.shell</artifactId>
      <version>1.1.4</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.felix</groupId>
      <artifactId>org.apache.felix.gogo.command</artifactId>
      <version>1.1.2</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <!-- Lays the packaged jars out as a distribution does. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <configuration>
          <stripVersion>true</stripVersion>
          <overWriteReleases>true</overWriteReleases>
          <silent>true</silent>
        </configuration>
        <executions>
          <execution>
            <id>lib</id>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <excludeArtifactIds>polyad-osgi</excludeArtifactIds>
              <outputDirectory>${project.build.directory}/polyad home/lib</outputDirectory>
            </configuration>
          </execution>
          <execution>
            <id>osgi</id>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeArtifactIds>polyad-osgi,org.apache.felix.framework,org.apache.felix.gogo.runtime,org.apache.felix.gogo.shell,org.apache.felix.gogo.command</includeArtifactIds>
              <outputDirectory>${project.build.directory}/polyad home/osgi</outputDirectory>
            </configuration>
          </execution>
          <execution>
            <id>declarative-services</id>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.apache.felix</groupId>
                  <artifactId>org.apache.felix.scr</artifactId>
                  <version>2.2.12</version>
                </artifactItem>
                <artifactItem>
                  <groupId>org.osgi</groupId>
                  <artifactId>org.osgi.service.component</artifactId>
                  <version>1.5.1</version>
                </artifactItem>
                <artifactItem>
                  <groupId>org.osgi</groupId>
                  <artifactId>org.osgi.util.promise</artifactId>
                  <version>1.3.0</version>
                </artifactItem>
                <artifactItem>
                  <groupId>org.osgi</groupId>
                  <artifactId>org.osgi.util.function</artifactId>
                  <version>1.2.0</version>
                </artifactItem>
              </artifactItems>
              <outputDirectory>${project.build.directory}/declarative-services</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <executions>
          <execution>
            <id>vector</id>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
          <execution>
            <id>scalar</id>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
            <configuration>
              <!-- Without the Vector API. -->
              <argLine>-Xmx2g -XX:+UseSerialGC</argLine>
              <includes>
                <include>**/ModulesIT.java</include>
              </includes>
              <reportNameSuffix>scalar</reportNameSuffix>
              <summaryFile>${project.build.directory}/failsafe-reports/failsafe-summary-scalar.xml</summaryFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
