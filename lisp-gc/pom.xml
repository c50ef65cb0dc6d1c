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

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <!-- A replay shows the line of the collector that made each write. Beside the classes,
           javac would take these files for sources of whatever is compiled against the jar. -->
      <resource>
        <directory>src/main/java</directory>
        <targetPath>META-INF/sources</targetPath>
      </resource>
    </resources>
    <plugins>
      <!-- The tests module shares TestScope. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.moditect</groupId>
        <artifactId>moditect-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
