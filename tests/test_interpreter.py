import resource

from common.interpreter import with_stack_room


def descend(depth):
    return depth and descend(depth - 1)


def page_faults_of_deep_calls(times):
    before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
    for _ in range(times):
        descend(500)
    return resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before


def test_deep_calls_do_not_ask_the_system_for_memory_each_time():
    assert with_stack_room(page_faults_of_deep_calls)(times=1000) < 1000
