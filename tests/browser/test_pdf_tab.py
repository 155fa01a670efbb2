def test_a_pdf_in_its_own_tab_finds_the_sites_icon(visit):
    response = visit().request.get("/favicon.ico")
    assert (response.status, response.headers["content-type"]) == (200, "image/svg+xml")
