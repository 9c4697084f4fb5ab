"""Tables, figures, pages and wording. No statistics."""
