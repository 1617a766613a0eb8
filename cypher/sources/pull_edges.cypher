// One record of node numbers, which hold within a transaction: four times as fast as names.
MATCH (a)-[r:{{type}} {{{owner}}: $name}]->(b)
RETURN collect(id(a)) AS first, collect(id(b)) AS second,
       collect(CASE WHEN $weighted THEN coalesce(r.weight, 1.0) END) AS weights
