"""The jobs that the worker repeats beside its tasks."""

# A function of no arguments, and the seconds that it rests between runs. See common.periodic.
PERIODIC_WORK = {
    "audit.log.chaining.chain_waiting": 2,
    "accounts.outbox.send_waiting": 1,
    "accounts.outbox.queue_lost_again": 300,
    "audit.checkpoints.make_checkpoint": 600,
    "enforcement.look_up_log.log_those_set_aside": 30,
    "operations.pruning.prune": 3600,
    "policies.mailing.automatic.mail_new_documents": 5,
    "supervision.summary.folding.keep_up": 5,
}
