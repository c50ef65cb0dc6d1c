<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>utilisp</groupId>
  <artifactId>utilisp-parent</artifactId>
  <version>1.0.0</version>
  <packaging>pom</packaging>
  <name>UtiLisp/J</name>

  <modules>
    <module>lisp-gc</module>
    <module>lisp-core/processor</module>
    <module>lisp-core</module>
    <module>lisp-repl</module>
    <module>tests</module>
  </modules>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <java.release>25</java.release>
    <maven.compiler.release>${java.release}</maven.compiler.release>
    <asm.version>9.11.1</asm.version>
    <jline.version>4.7.1</jline.version>
    <!-- The long profile turns this on: tests then run their unthinned forms. -->
    <utilisp.long>false</utilisp.long>
    <utilisp.forks>2</utilisp.forks>
    <!-- With fifteen collectors in one JVM, HotSpot's second compiler takes two fifths of the time. -->
    <utilisp.tier>1</utilisp.tier>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>6.1.3</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>com.google.guava</groupId>
        <artifactId>guava</artifactId>
        <version>33.8.0-jre</version>
        <exclusions>
          <!-- Annotations, and an empty artifact: nothing that runs. -->
          <exclusion>
            <groupId>com.google.j2objc</groupId>
            <artifactId>j2objc-annotations</artifactId>
          </exclusion>
          <exclusion>
            <groupId>com.google.guava</groupId>
            <artifactId>listenablefuture</artifactId>
          </exclusion>
        </exclusions>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.7</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-enforcer-plugin</artifactId>
        <version>3.8.0</version>
        <inherited>false</inherited>
        <executions>
          <execution>
            <goals>
              <goal>enforce</goal>
            </goals>
            <configuration>
              <rules>
                <requireJavaVersion>
                  <version>[${java.release},)</version>
                  <message>JDK ${java.release} or later is needed, and this is ${java.version}; set JAVA_HOME.</message>
                </requireJavaVersion>
                <requireMavenVersion>
                  <version>[3.10,)</version>
                </requireMavenVersion>
              </rules>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
        <configuration>
          <compilerArgs>
            <!-- Concatenation by invokedynamic costs tens of milliseconds at start-up. -->
            <arg>-XDstringConcat=inline</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.7.0</version>
        <configuration>
          <useModulePath>false</useModulePath>
          <forkCount>${utilisp.forks}</forkCount>
          <!-- The longest class then starts early, and does not end the run on one core. -->
          <runOrder>alphabetical</runOrder>
          <argLine>--enable-native-access=ALL-UNNAMED -Xmx3g -XX:+UseSerialGC -Xlog:disable -XX:TieredStopAtLevel=${utilisp.tier}</argLine>
          <systemPropertyVariables>
            <utilisp.long>${utilisp.long}</utilisp.long>
            <junit.jupiter.execution.parallel.enabled>${utilisp.long}</junit.jupiter.execution.parallel.enabled>
            <utilisp.root>${maven.multiModuleProjectDirectory}</utilisp.root>
          </systemPropertyVariables>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.5.1</version>
        <configuration>
          <!-- The launcher goes by a jar's date, and a descriptor can be added to one only once. -->
          <forceCreation>true</forceCreation>
        </configuration>
      </plugin>
    </plugins>
    <pluginManagement>
      <plugins>
        <!-- So that "mvn spotless:apply" finds it; lint.xml says what it formats. -->
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.12.0</version>
        </plugin>
        <!-- Descriptors go into the finished jars, for hosts on the module path. The build, the
             tests and the command use the class path. -->
        <plugin>
          <groupId>org.moditect</groupId>
          <artifactId>moditect-maven-plugin</artifactId>
          <version>1.3.0.Final</version>
          <executions>
            <execution>
              <phase>package</phase>
              <goals>
                <goal>add-module-info</goal>
              </goals>
              <configuration>
                <overwriteExistingFiles>true</overwriteExistingFiles>
                <module>
                  <moduleInfoFile>src/main/module/module-info.java</moduleInfoFile>
                </module>
              </configuration>
            </execution>
          </executions>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <profile>
      <id>long</id>
      <properties>
        <utilisp.long>true</utilisp.long>
        <utilisp.tier>4</utilisp.tier>
      </properties>
    </profile>

    <!-- The launcher's build. Its classes are unchecked, so they stay apart from the others. -->
    <profile>
      <id>quick</id>
      <activation>
        <property>
          <name>quick</name>
        </property>
      </activation>
      <properties>
        <maven.test.skip>true</maven.test.skip>
      </properties>
      <build>
        <directory>${project.basedir}/target/quick</directory>
      </build>
    </profile>

    <!-- With -Dquick, for tests/run. -->
    <profile>
      <id>one-test</id>
      <properties>
        <maven.test.skip>false</maven.test.skip>
        <surefire.failIfNoSpecifiedTests>false</surefire.failIfNoSpecifiedTests>
        <trimStackTrace>true</trimStackTrace>
        <utilisp.forks>1</utilisp.forks>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <testIncludes>
                <include>**/${utilisp.class}.java</include>
                <include>**/TestScope.java</include>
              </testIncludes>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- On unless -Dquick is given. -->
    <profile>
      <id>checks</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <modules>
        <module>lint.xml</module>
      </modules>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <!-- The processing lint only says that annotations have no processor. -->
                    <arg>-Xlint:all,-processing</arg>
                    <arg>-Werror</arg>
                    <arg>-XDcompilePolicy=simple</arg>
                    <arg>--should-stop=ifError=FLOW</arg>
                    <!-- Root slots and tables are indexed by ordinal on purpose. -->
                    <arg>-Xplugin:ErrorProne -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=utilisp -Xep:EnumOrdinal:OFF -XepExcludedPaths:.*generated-sources.*</arg>
                  </compilerArgs>
                  <annotationProcessorPaths combine.children="append">
                    <path>
                      <groupId>com.google.errorprone</groupId>
                      <artifactId>error_prone_core</artifactId>
                      <version>2.54.0</version>
                    </path>
                    <path>
                      <groupId>com.uber.nullaway</groupId>
                      <artifactId>nullaway</artifactId>
                      <version>0.14.4</version>
                    </path>
                  </annotationProcessorPaths>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
