"""outlook.html: the briefing, with which report.html opens too."""
