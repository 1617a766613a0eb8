// The terms that annotate one gene, by source.
// $gene = "BRCA1": the symbol or ID of a gene
// $bundle = null: a loaded bundle; null means your own annotations, or all if you have none
WITH COLLECT {
  MATCH (n:Gene) WHERE $gene IN [n.id, n.symbol, n.approved] RETURN coalesce(n.approved, n.symbol)
} AS meant, COLLECT {
  MATCH (s:Source {kind: 'annotations'})
  WHERE s.brw_key IS NOT NULL AND coalesce(s.bundle, '') = coalesce($bundle, '') RETURN s.name
} AS sources
MATCH (g:Gene) WHERE g.brw_key IS NOT NULL AND coalesce(g.approved, g.symbol) IN meant
MATCH (g)-[r:ANNOTATED_WITH]->(t:Term) WHERE r.source IN sources OR (sources = [] AND $bundle IS NULL)
RETURN DISTINCT r.source AS source, t.id AS term, t.name AS name, r.evidence AS evidence
ORDER BY source, term
