MATCH (t:Term) WHERE t.brw_key IS NOT NULL AND $name IN t.ontologies
SET t.ontologies = [ontology IN t.ontologies WHERE ontology <> $name]
WITH t WHERE t.ontologies = []
REMOVE t.ontologies, t.obsolete
