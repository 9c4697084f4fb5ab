"""Public functions whose result joins an answer with its wording."""
