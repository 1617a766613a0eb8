MATCH (run:Run {brw_key: $run})
UNWIND range(0, size($gene) - 1) AS i
MATCH (g:Gene {brw_key: $gene[i]})
CREATE (run)-[:RANKED {
  rank: i + 1, score: $score[i], reason: $reason[i],
  p: $p[i], z: $z[i], fdr: $fdr[i], stability: $stability[i]
}]->(g)
