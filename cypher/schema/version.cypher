MATCH (s:BrwSchema {brw_key: 'schema'}) RETURN s.version AS version
