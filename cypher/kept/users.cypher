// The runs that were made from one version of a source, and do not keep it yet.
MATCH (run:Run)-[used:USED]->(s {brw_key: $source.brw_key})
WHERE run.brw_key IS NOT NULL AND s.checksum = $source.checksum AND s.options = $source.options
  AND coalesce(s.fingerprint = $source.fingerprint, true)
  AND NOT EXISTS { (run)-[:KEEPS]->(:KeptSource {kind: $source.kind, name: $source.name}) }
RETURN run.id AS id, coalesce(run.name, run.id) AS title, coalesce(used.edited, '') AS edited
