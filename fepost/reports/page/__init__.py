"""Self-contained HTML pages: `report.html`, a calculation sheet, and the frame that other pages share."""
