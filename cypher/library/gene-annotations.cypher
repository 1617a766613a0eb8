// A gene's annotation set, by source.
// $gene = "BRCA1": a gene's symbol or id
MATCH (g:Gene)-[r:ANNOTATED_WITH]->(t:Term)
WHERE g.brw_key IS NOT NULL AND $gene IN [g.symbol, g.id]
RETURN DISTINCT r.source AS source, t.id AS term, t.name AS name, r.evidence AS evidence
ORDER BY source, term
