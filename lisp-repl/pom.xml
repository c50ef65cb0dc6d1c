<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>utilisp</groupId>
    <artifactId>utilisp-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>lisp-repl</artifactId>
  <description>The command: options, the terminal REPL, the test runner and the GC laboratory.</description>

  <dependencies>
    <dependency>
      <groupId>utilisp</groupId>
      <artifactId>lisp-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>commons-cli</groupId>
      <artifactId>commons-cli</artifactId>
      <version>1.11.0</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-reader</artifactId>
      <version>${jline.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-terminal-jni</artifactId>
      <version>${jline.version}</version>
    </dependency>
  </dependencies>
</project>
