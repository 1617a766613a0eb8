"""What an analysis raises."""


class AnalysisError(ValueError):
    """The parameters or the data do not allow the analysis that was asked for."""


class ConvergenceError(AnalysisError):
    """An iterative solver did not reach its tolerance."""
