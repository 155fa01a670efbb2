"""The fuzzers, sweeps and other long tests that `bin/test` leaves to `bin/test -m slow`."""

from pathlib import Path

TESTS = Path(__file__).resolve().parent
# A folder, a file, or a file's test with all its parameters.
SLOW = (
    # Chromium.
    "browser",
    "policies/test_offline_page.py::test_a_phone_that_has_loaded_the_page_checks_certificates_with_no_signal",
    # Made-up input.
    "api/test_fuzz.py",
    "engine/test_fuzz_formulas.py",
    "fleets/test_any_spelling.py",
    "fleets/test_fuzz.py",
    "spreadsheets/test_fuzz.py",
    "spreadsheets/test_limits.py::test_any_damage_inside_a_workbook_gives_rows_or_a_file_problem",
    "spreadsheets/test_writing.py::test_any_decimal_comes_back_from_xlsx_exactly",
    "tariffs/intake/test_reading.py::test_any_table_is_refused_or_makes_a_tariff_that_compiles",
    "tariffs/test_round_trip.py::test_a_generated_table_comes_back_the_same",
    "tariffs/test_round_trip.py::test_a_generated_tariff_comes_back_the_same",
    # Tours of many pages.
    "fleets/test_books.py::test_each_page_opens_for_its_readers_alone",
    "interventions/test_access.py::test_each_page_opens_for_its_readers_alone",
    "own_site/test_first_day.py::test_no_page_names_another_country_or_asks_which_tariff",
    "own_site/test_first_day.py::test_the_checklist_leads_each_role_to_the_first_certificate",
    "policies/test_life.py::test_a_list_runs_no_more_queries_as_it_grows",
    "supervision/test_market.py::test_no_report_runs_more_queries_as_the_register_grows",
    "tariffs/test_access.py::test_no_page_has_inline_code_or_styles",
    "tariffs/test_access.py::test_those_who_are_not_editors_read_everything_and_change_nothing",
    "test_access.py::test_each_url_opens_for_its_readers_alone",
    "test_access.py::test_the_admin_is_closed_to_the_public_and_to_insurers",
    # Sweeps of every row, table, limit or form.
    "api/test_same_answer.py",
    "audit/test_verify_register.py::test_a_changed_row_is_named",
    "fleets/test_saved_forms.py::test_every_form_gives_the_same_results",
    "interventions/test_feed.py::test_a_transfer_and_its_undoing_are_one_item_for_each_policy",
    "language/test_number_pages.py::test_each_kind_of_field_in_each_jurisdiction_gives_the_right_value_or_a_question",
    "policies/decrees/test_late_changes.py",
    "policies/decrees/test_limits.py::test_one_unit_over_each_limit_is_refused",
    "tariffs/test_files.py::test_a_shipped_tariff_imported_under_a_new_code_is_the_same_tariff",
    "tariffs/test_files.py::test_every_table_reads_back_as_it_was_exported",
    "tariffs/test_files.py::test_export_then_import_through_the_pages_changes_nothing",
    "tariffs/test_forms.py::test_saving_a_form_untouched_changes_nothing",
    "tariffs/test_named_classes.py::test_each_recipe_passes_the_checks_and_goes_through_a_workbook",
    "tariffs/test_short_workbooks.py::test_a_starter_passes_every_check_and_quotes",
    # Many or long PDFs.
    "policies/test_signatures.py",
    "tariffs/intake/test_formats.py",
    "tariffs/test_review.py::test_a_drafts_gazette_is_for_staff_and_says_that_it_has_no_effect",
    "tariffs/test_review.py::test_the_gazette_has_the_tables_the_rules_and_the_errata",
    # Setting up the tariffs or the demo from nothing.
    "operations/test_setup.py::test_setting_up_speaks_the_installations_language",
    "operations/test_setup.py::test_the_other_commands_of_a_first_day_speak_it_too",
    "own_site/test_choosing.py",
    "supervision/test_demo.py::test_it_is_safe_to_repeat_and_can_be_topped_up_while_others_work",
    "supervision/test_demo.py::test_the_market_is_varied_sound_and_summed_exactly",
    "supervision/test_demo.py::test_the_same_seed_gives_the_same_market",
)


def is_listed(file, test):
    if not file.is_relative_to(TESTS):
        return False
    path = file.relative_to(TESTS)
    return not {f"{path}::{test}", str(path), *map(str, path.parents)}.isdisjoint(SLOW)
