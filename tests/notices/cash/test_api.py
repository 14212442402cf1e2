from tests.support.reading import csv_rows, pdf_text


def test_a_firm_follows_its_own_entries_with_a_cursor_and_filters_them(desk, ledger, member, analyst):
    ledger.publish()
    first = member.get("cash-entries/")
    (entry,) = first["results"]
    assert {name: entry[name] for name in ("event", "notice", "account", "kind", "currency", "amount", "reverses")} == {
        "event": ledger.market_event.event_id,
        "notice": ledger.notice.pk,
        "account": "house",
        "kind": "equalisation",
        "currency": "EUR",
        "amount": "14.00",
        "reverses": None,
    }
    correction = desk.approve(ledger.draft_correction("20.00"))
    assert member.get("cash-entries/", cursor=first["cursor"]) == {**first, "results": []}

    desk.publish(correction)
    later = member.get("cash-entries/", cursor=first["cursor"])["results"]
    assert [(row["amount"], row["reverses"]) for row in later] == [("-14.00", entry["id"]), ("-31.00", None)]
    ledger.ex_price()
    assert [row["amount"] for row in member.get("cash-entries/", value_date="2027-03-17")["results"]] == ["6886.52"]
    assert member.get("cash-entries/", account="client")["results"] == []
    assert member.get("cash-entries/", event=ledger.market_event.event_id + 1)["results"] == []
    assert analyst.refused("get", "cash-entries/")[0] == 403


def test_the_statement_agrees_as_json_csv_and_pdf_and_its_older_fields_keep_their_meaning(desk, ledger, member):
    ledger.publish().ex_price()
    desk.at("2027-03-17 11:00")
    path = f"notices/{ledger.correct('20.00').notice.pk}/statement/"
    statement = member.get(path)
    assert [statement[name] for name in ("total", "still_to_settle", "payable", "complete")] == [
        "6855.52",
        "-45.00",
        "6855.52",
        True,
    ]
    assert statement["net_payments"] == [{"value_date": "2027-03-18", "amount": "6012.02"}]
    assert [due["amount"] for due in statement["to_book"]] == ["14.00", "829.50", "6012.02"]
    assert {(row["payable"], row["to_book"]) for row in csv_rows(member.send("get", path + "csv/").content)} == {
        ("6855.52", "2027-03-16 house 14.00; 2027-03-17 house 829.50; 2027-03-18 house 6012.02")
    }
    assert "House +6012.02 EUR Payable on this event +6855.52 EUR" in pdf_text(
        member.send("get", path + "pdf/").content
    )
    assert member.refused("get", path, {"version": 2})[0] == 404


def test_a_restatement_is_listed_read_and_approved_like_a_notice(ledger, analyst, approver, member):
    ledger.publish().evening.hold(ledger.a, P24_04=(300, 0))
    (listed,) = analyst.get("desk/restatements/", event=ledger.look().market_event.event_id)["results"]
    path = f"desk/restatements/{listed['id']}/"
    review = approver.get(path)
    assert review["firms"] == [{"member": "A", "issued": "14.00", "restated": "42.00", "difference": "28.00"}]
    decision = {"revision": review["revision"], "acknowledged": ["unbalanced"]}
    assert analyst.refused("post", path + "approve/", decision)[0] == 403
    assert member.refused("get", path)[0] == 403
    assert approver.post(path + "approve/", **decision)["state"] == "approved"
    assert approver.refused("post", path + "approve/", decision)[0] == 409
    statement = f"notices/{ledger.notice.pk}/statement/"
    assert (member.get(statement)["payable"], member.get(statement, version=1)["payable"]) == ("42.00", "14.00")


def test_the_review_shows_each_firms_positions_so_that_they_are_issued_with_the_notice(desk, ledger, approver):
    final = ledger.run()
    ledger.hold_both()
    review = approver.get(f"desk/notices/{final.pk}/")
    assert [(firm["member"], firm["amount"]) for firm in review["positions"]] == [("A", "14.00"), ("B", "-14.00")]
    desk.issue(final)
    assert ledger.booked() == {"16": "14.00"}


def test_a_firm_gets_its_positions_the_days_file_and_new_series_and_acknowledges(desk, ledger, member):
    ledger.publish()
    positions = member.get("positions/", contract="vo1")["results"]
    assert [(row["strike"], row["lot_size"], row["long"]) for row in positions] == [("22.81", "105", 100)]

    rows = csv_rows(member.send("get", "day-file/").content)
    assert [(row["kind"], row["amount"]) for row in rows if row["record"] == "cash_entry"] == [
        ("equalisation", "14.00")
    ]
    assert [row["new_lot_size"] for row in rows if row["record"] == "series"] == ["105"] * 26
    assert csv_rows(member.send("get", "day-file/", {"day": "2027-03-12"}).content) == []

    new = desk.list_one(ledger.evening.contracts["VO1"], "new", "2027-06-18", strike="23", listed_on="2027-03-16")
    assert [row["id"] for row in member.get("series/", listed_since="2027-03-15T12:00:00Z")["results"]] == [new.pk]

    path = f"notices/{ledger.notice.pk}/acknowledge/"
    assert member.post(path) == member.post(path)
    assert ledger.notice.acknowledgements.get().member == ledger.a


def test_a_filter_that_is_repeated_or_unknown_is_refused(ledger, member):
    notice = ledger.publish().notice
    assert member.refused("get", "notices/?kind=final&kind=correction") == (400, "kind", "repeated")
    assert member.refused("get", f"notices/{notice.pk}/statement/?member=B") == (400, "member", "unknown")
    assert member.refused("get", f"notices/{notice.pk}/?member=B") == (400, "member", "unknown")
