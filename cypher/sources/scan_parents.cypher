MATCH (a:Term)-[r:{{type}} {source: $name}]->(b:Term)
RETURN a.brw_key AS child, b.brw_key AS parent
