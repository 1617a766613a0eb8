// Runs of c9aebe3 have no kind. There only loci have this option, and only cases this note.
MATCH (run:Run) WHERE run.brw_key IS NOT NULL
RETURN run.id AS id, run.method AS method, run.disease AS disease, run.active AS active,
       toString(datetime.truncate('second', run.created_at)) AS created_at,
       COUNT { (run)-[:SEED]->() } AS seeds, COUNT { (run)-[:RANKED]->() } AS ranked,
       run.network AS network, coalesce(run.name, '') AS name,
       coalesce(run.kind, CASE
         WHEN run.options CONTAINS '"by_likeness":' THEN 'loci'
         WHEN 'brw is for research, and not for diagnosis.' IN run.notes THEN 'case'
         ELSE 'seeds' END) AS kind,
       run.created_at.epochMillis / 1000.0 AS made
ORDER BY run.activated_at DESC
