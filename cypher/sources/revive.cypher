// A user's properties go back on the relationships that a source has again.
MATCH (a)-[kept:RETIRED]->(b) WHERE kept.brw_key IS NOT NULL
MATCH (a)-[r]-(b)
WHERE type(r) = kept.brw_key AND coalesce(r.network, r.source) = coalesce(kept.network, kept.source)
WITH kept, r, r {
  .network, .source, .weight, .input, .collection, .evidence, .score, .values, .frequency, .load,
  .brw_key
} AS own
SET r += properties(kept)
SET r += own
WITH DISTINCT kept DELETE kept
