<config>
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <!-- The index is kept in memory, so every run starts empty. -->
  <directoryFactory name="DirectoryFactory" class="solr.ByteBuffersDirectoryFactory"/>
  <indexConfig>
    <lockType>single</lockType>
  </indexConfig>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <requestHandler name="/select" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="df">content</str>
    </lst>
  </requestHandler>
</config>
