MATCH (t:Term) WHERE t.brw_key STARTS WITH 'GO:' AND NOT t:GOTerm SET t:GOTerm
