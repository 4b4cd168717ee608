<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>semicomp</groupId>
  <artifactId>semicomp-project</artifactId>
  <version>0.7.0</version>
  <packaging>pom</packaging>
  <description>Builds and tests the engine from the top of the repository</description>

  <!-- The module does not inherit from this file, so that R's tarball can build it alone. -->
  <modules>
    <module>java</module>
  </modules>
</project>
