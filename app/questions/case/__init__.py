"""The question from a case: which genes could cause these phenotypes?"""
