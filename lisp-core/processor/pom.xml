<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>utilisp</groupId>
    <artifactId>utilisp-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>lisp-processor</artifactId>
  <description>Turns the declarations of built-ins into a table at build time.</description>
</project>
