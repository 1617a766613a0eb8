"""The question from loci: which gene is the cause at each locus of a GWAS?"""
