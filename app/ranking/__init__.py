"""What the results of all questions share: a `Ranking`, its explanations and its pictures."""
