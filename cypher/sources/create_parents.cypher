UNWIND $rows AS row
MATCH (child:Term {brw_key: row[0]}) MATCH (parent:Term {brw_key: row[1]})
CREATE (child)-[:{{type}} {source: $name}]->(parent)
