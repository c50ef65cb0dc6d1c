<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>utilisp</groupId>
    <artifactId>utilisp-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>lisp-gc</artifactId>
  <description>Words, heaps, roots and collectors. Knows no Lisp syntax and no evaluator.</description>
</project>
