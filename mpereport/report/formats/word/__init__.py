"""The report as a native Word document, made from its HTML, so that no wording or formula stands twice."""
