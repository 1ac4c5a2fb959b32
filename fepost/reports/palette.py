"""The colours that the workbook, the drawings and the pages share. They stay distinct in colour blindness."""

INK = "#1c2733"
MUTED = "#5d6b7a"
RULE = "#d3dae1"
WASH = "#f1f4f7"
BLUE = "#1f5591"
SKY = "#6aa6d0"
RED = "#b3202c"
AMBER = "#9a6200"
GREEN = "#1d6f42"

SERIES = (BLUE, "#d9822b", "#2a8c82", "#8e5ea2", SKY, "#8c6d46", "#c75d8a", "#7a8a28")

STATUS = {
    "confirmed": GREEN,
    "passed": GREEN,
    "not-confirmed": RED,
    "fails-without-earthquake": RED,
    "failed": RED,
    "incomplete": AMBER,
    "not-assessed": AMBER,
}
