<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.longpole</groupId>
    <artifactId>longpole</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>distribution</artifactId>
  <packaging>pom</packaging>
  <description>The archive that needs only a Java runtime</description>

  <dependencyManagement>
    <dependencies>
      <!-- The simulator's peer. Quarkus's list of versions would put an older Caffeine in its place. -->
      <dependency>
        <groupId>com.github.ben-manes.caffeine</groupId>
        <artifactId>caffeine</artifactId>
        <version>3.3.1</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>io.longpole</groupId>
      <artifactId>cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- These three only order the build. -->
    <dependency>
      <groupId>io.longpole</groupId>
      <artifactId>broker-service</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.longpole</groupId>
      <artifactId>cache-manager</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.longpole</groupId>
      <artifactId>resource-mock-service</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <finalName>longpole-${project.version}</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <version>3.8.0</version>
        <configuration>
          <appendAssemblyId>false</appendAssemblyId>
          <attach>false</attach>
          <tarLongFileMode>posix</tarLongFileMode>
          <descriptors>
            <descriptor>src/assembly.xml</descriptor>
          </descriptors>
        </configuration>
        <executions>
          <!-- The unpacked form, which the launcher and the system tests run. -->
          <execution>
            <id>folder</id>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <finalName>unpacked</finalName>
              <formats>dir</formats>
            </configuration>
          </execution>
          <execution>
            <id>archive</id>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <skipAssembly>${quick}</skipAssembly>
              <formats>tar.gz</formats>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <!-- The folder is the class path, so a library's old version must not linger in it. -->
          <execution>
            <id>clear-folder</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete dir="${project.build.directory}/unpacked"/>
                <delete file="${project.build.directory}/built"/>
              </target>
            </configuration>
          </execution>
          <!-- The launcher rebuilds when a source is newer than this file. -->
          <execution>
            <id>mark-built</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <touch file="${project.build.directory}/built"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The executables fit one platform, so they join the folder and stay out of the archive. -->
    <profile>
      <id>native</id>
      <activation>
        <property>
          <name>native</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>add-executables</id>
                <phase>package</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <property name="folder" location="${project.build.directory}/unpacked/longpole/native"/>
                    <property name="suffix" value="${project.version}-runner"/>
                    <copy file="../broker-service/target/broker-service-${suffix}" tofile="${folder}/longpole-broker"/>
                    <copy file="../cache-manager/target/cache-manager-${suffix}" tofile="${folder}/longpole-manager"/>
                    <copy file="../resource-mock-service/target/resource-mock-service-${suffix}" tofile="${folder}/longpole-mock"/>
                    <chmod dir="${folder}" includes="longpole-*" perm="755"/>
                    <!-- A toolchain may leave some of the JDK's libraries beside an executable, which then needs them. -->
                    <copy todir="${folder}" flatten="true">
                      <fileset dir=".." includes="*/target/*.so"/>
                    </copy>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
