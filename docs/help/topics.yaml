# Which help page explains which pages of the site. Each of those gets a link to it.
#
# A page of the site is given by its URL name. `name/word` is that page only when `word` is an argument of its address
# or a key of its query. Where several help pages name it, a user gets the one listed for their role, or else the first.
- roles: [clerk, manager]
  pages:
    quote: [quote_form, quotes, answer_review, reviews]
    issue: [quote]
    policy: [policies, policy]
    print: [print_selected, certificates, mail_to_holder, verify]
    payment: [pay, pay_selected, arrears, write_off]
    correct: [endorse/correction]
    change: [endorse]
    renew: [renew, renewals, renew_selected, notice]
    cancel: [cancel, agree_refund, reinstate]
    undo: [undo, undo_payment, ask_to_void, void_requests]
    claim: [claims, claim, notify_claim, change_claim, claim_act, void_claim, undo_claim_event]
    fleet: [fleets, upload_fleet, fleet_templates, fleet, fleet_columns, delete_fleet, issue_fleet]
    existing-policies: [imports, upload_import, import, import_columns, delete_import, take_back_import]
- roles: [editor]
  pages:
    workbench: [admin:index, admin:workbench]
    new-decree:
      - admin:tariffs_decree_add
      - admin:tariffs_category_add
      - admin:tariffs_factor_add
      - admin:tariffs_ratetable_add
      - admin:tariffs_step_add
      - admin:tariffs_policyrule_add
      - admin:table_grid
      - admin:version_checks
      - admin:version_submit
      - admin:version_discard
      - draft_quote
    amend: [admin:version_amend, admin:version_raise, admin:version_examples, admin:version_compare, version_impact]
    erratum: [admin:version_amend/erratum]
    publish: [admin:version_publish, admin:version_return, admin:version_withdraw]
    index-values: [admin:tariffs_indexvalue_changelist, admin:tariffs_indexvalue_add, admin:tariffs_indexvalue_change]
- roles: [inspector, approver]
  pages:
    flagged-acts: [flags]
    void: [void_requests, decide_void, undo_void]
    review: [reviews, quotes, quote, inspect_quote]
    market: [market, market_tariff]
    is-it-insured: [cover, cover_opening]
    uninsured: [register_files, upload_register, register_file, check_register_again, delete_register]
    log: [audit_log, audit_entry]
