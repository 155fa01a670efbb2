from django.utils.html import escape

from supervision.charts import Bar, bar_chart


def test_a_bars_label_is_whole_however_long_and_stays_text():
    label = "Carriage of the holder's own goods, in vehicles of <3.5 t, with or without a trailer"
    chart = bar_chart("Premium earned", [Bar(label, 5), Bar("Taxis", 10)])
    assert f"<span>{escape(label)}</span>" in chart
    assert "…" not in chart and 'width="50.00%"' in chart
