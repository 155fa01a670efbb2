"""The limit for `selling`: the rows that a fleet's issue wrote, written again by PostgreSQL's driver alone.

They go into copies of their tables, with the same indexes. The copies have no foreign keys to check.
"""

import time

import psycopg
from psycopg import sql

# Each table's rows for the policies from `first` to `last`.
_OF_POLICY = ("term", "cover", "identifier", "fact", "movement", "charge", "document")
_ROWS = {
    "policies_policy": "id BETWEEN %(first)s AND %(last)s",
    **{f"policies_{name}": "policy_id BETWEEN %(first)s AND %(last)s" for name in _OF_POLICY},
    "accounts_auditentry": "subject IN (SELECT number FROM policies_policy WHERE id BETWEEN %(first)s AND %(last)s "
    "UNION ALL SELECT number FROM policies_document WHERE policy_id BETWEEN %(first)s AND %(last)s)",
}


def _rows_of(database: psycopg.Connection, first: int, last: int) -> dict[str, bytes]:
    rows = {}
    for table, condition in _ROWS.items():
        query = f"COPY (SELECT * FROM {table} WHERE {condition}) TO STDOUT"
        with database.cursor().copy(query.encode(), {"first": first, "last": last}) as copy:
            rows[table] = b"".join(copy)
    return rows


def bare_inserts(url: str, policies: int, to_a_commit: int) -> float:
    """Policies a second."""
    with psycopg.connect(url, autocommit=True) as database:
        keys = [key for (key,) in database.execute("SELECT id FROM policies_policy ORDER BY id LIMIT %s", [policies])]
        lots = [keys[start : start + to_a_commit] for start in range(0, len(keys), to_a_commit)]
        commits = [_rows_of(database, lot[0], lot[-1]) for lot in lots]
        database.execute("CREATE SCHEMA bare")
        for table in map(sql.Identifier, _ROWS):
            database.execute(sql.SQL("CREATE TABLE bare.{0} (LIKE {0} INCLUDING INDEXES)").format(table))
        began = time.perf_counter()
        for rows in commits:
            with database.transaction():
                for name, content in rows.items():
                    with database.cursor().copy(f"COPY bare.{name} FROM STDIN".encode()) as copy:
                        copy.write(content)
        seconds = time.perf_counter() - began
        database.execute("DROP SCHEMA bare CASCADE")
    return len(keys) / seconds
