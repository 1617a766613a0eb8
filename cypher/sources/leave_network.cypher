MATCH (g:Gene) WHERE g.brw_key IS NOT NULL AND $name IN g.networks
SET g.networks = [network IN g.networks WHERE network <> $name]
WITH g WHERE g.networks = []
REMOVE g:Protein, g.networks
