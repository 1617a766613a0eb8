MATCH (d:Disease)-[r:HAS_PHENOTYPE {source: $name}]->(t:Term)
RETURN d.brw_key AS disease, t.brw_key AS term, toStringOrNull(r.frequency) AS frequency
