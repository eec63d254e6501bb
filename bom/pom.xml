<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- It has no parent, so that importing it fixes no version but TagFormula's own. -->
  <groupId>org.tagformula</groupId>
  <artifactId>tagformula-bom</artifactId>
  <version>0.1.0-SNAPSHOT</version>
  <packaging>pom</packaging>

  <name>TagFormula BOM</name>
  <description>One version for all of TagFormula's libraries.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.tagformula</groupId>
        <artifactId>formula-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tagformula</groupId>
        <artifactId>drools-integration</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tagformula</groupId>
        <artifactId>formula-json</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tagformula</groupId>
        <artifactId>formula-sparkplug</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tagformula</groupId>
        <artifactId>formula-testing</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tagformula</groupId>
        <artifactId>tagformula-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tagformula</groupId>
        <artifactId>tagformula-spring-boot-console</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.tagformula</groupId>
        <artifactId>kafka-integration</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <!-- So that "mvn spotless:apply" works from the root, where this module is built first. -->
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
