<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>oozie</id>
  <formats>
    <format>zip</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>app</directory>
      <outputDirectory>.</outputDirectory>
    </fileSet>
  </fileSets>
</assembly>
