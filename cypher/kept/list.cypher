// With $run, only that run's. `bytes` leaves out the pieces that a loaded source has too.
MATCH (run:Run)-[:KEEPS]->(kept:KeptSource) WHERE coalesce(run.brw_key = $run, true)
WITH kept, run ORDER BY run.created_at
WITH kept, collect(coalesce(run.name, run.id)) AS runs
RETURN kept {.*, runs: runs, bytes: reduce(total = 0, each IN COLLECT {
  MATCH (kept)-[:HAS_DATA]->(data) WHERE $run IS NULL AND NOT EXISTS { (:Source)-->(data) }
  RETURN size(coalesce(data.packed, data.lines))
} | total + each)} AS source
ORDER BY kept.name, kept.loaded_at
