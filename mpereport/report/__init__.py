"""From results to documents: view/ formats the values, the templates word them, and formats/ converts the HTML."""
