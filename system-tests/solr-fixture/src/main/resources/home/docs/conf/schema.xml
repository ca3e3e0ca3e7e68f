<schema name="docs" version="1.6">
  <fieldType name="string" class="solr.StrField"/>
  <fieldType name="date" class="solr.DatePointField" docValues="true"/>
  <fieldType name="text" class="solr.TextField">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="lowercase"/>
    </analyzer>
  </fieldType>

  <field name="id" type="string"/>
  <field name="url" type="string"/>
  <field name="title" type="text" multiValued="true"/>
  <field name="content" type="text"/>
  <field name="last_modified" type="date"/>
  <!-- No query may reach this one. -->
  <field name="owner" type="text"/>
  <uniqueKey>id</uniqueKey>
</schema>
