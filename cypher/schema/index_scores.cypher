CREATE INDEX brw_{{method}}_rank IF NOT EXISTS FOR (g:Gene) ON (g.{{method}}_rank);
CREATE INDEX brw_{{method}}_score IF NOT EXISTS FOR (g:Gene) ON (g.{{method}}_score)
