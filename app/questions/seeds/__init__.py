"""The question from seeds: which genes are most like the known genes of a disease?"""
