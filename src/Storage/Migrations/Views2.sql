-- REPLACE VIEW is put into each provider's own words. On PostgreSQL the view keeps its grants, and the views that users built on it.

REPLACE VIEW results AS
SELECT s.name AS sweep, link.run_id, named.name AS instance, t.instance_id, i.variables, i.sense,
       r.method, r.backend, r.relaxation, r.split, r.cuts, r.seed, r.threads,
       r.gap_limit, r.target, r.time_limit, r.memory_limit, r.iteration_limit,
       x.algorithm, x.status, x.stop_reason, x.objective, x.bound, x.root_bound, x.gap,
       x.seconds, x.cpu_seconds, CASE WHEN b.hash IS NOT NULL THEN b.seconds END AS bounds_seconds,
       x.nodes, x.iterations, x.peak_memory_bytes, x.verified, x.version,
       CASE t.state WHEN 'waiting' THEN 'queued' ELSE t.state END AS state, t.attempts,
       COALESCE(x.worker, CASE WHEN t.state = 'running' THEN t.worker_id END) AS worker, x.cpu_model,
       COALESCE(t.error, x.note) AS error, named.known_value, t.finished_at,
       CASE WHEN r.method IN ('auto', 'heuristic') THEN COALESCE(r.spread, '1') END AS spread
FROM q_sweep_run link
JOIN q_sweep s ON s.id = link.sweep_id
JOIN q_task t ON t.id = link.run_id
JOIN q_run r ON r.id = link.run_id
JOIN q_instance i ON i.id = t.instance_id
JOIN q_sweep_instance named ON named.sweep_id = link.sweep_id AND named.instance_id = t.instance_id
LEFT JOIN q_result x ON x.run_id = link.run_id
LEFT JOIN q_bound_set b ON b.id = t.bound_set_id;

-- This view is polled. MATERIALIZED spares PostgreSQL the 20 ms of planning all its joins as one, and CROSS JOIN makes SQLite start
-- from the few runs that have begun, and not from all those of a sweep.
CREATE VIEW progress AS
WITH t AS MATERIALIZED (
    SELECT task.id, task.state, task.instance_id, r.method
    FROM (SELECT run_id FROM q_progress WHERE lineage IS NULL UNION SELECT id FROM q_task WHERE state = 'running') started
    JOIN q_task task ON task.id = started.run_id
    JOIN q_run r ON r.id = task.id
    WHERE NOT EXISTS (SELECT 1 FROM q_result x WHERE x.run_id = task.id))
SELECT s.name AS sweep, t.id AS run_id, named.name AS instance, p.objective, p.bound, p.gap,
       COALESCE(p.seconds, 0) AS seconds, COALESCE(p.nodes, 0) AS nodes, p.open_subtrees, p.share_done, p.solution, p.updated_at,
       CASE t.state WHEN 'waiting' THEN 'queued' ELSE t.state END AS state, t.method, p.permutation,
       CASE WHEN t.state = 'running' THEN p.least_seconds_left END AS least_seconds_left,
       CASE WHEN t.state = 'running' THEN p.most_seconds_left END AS most_seconds_left
FROM t
CROSS JOIN q_sweep_run link
CROSS JOIN q_sweep s
CROSS JOIN q_sweep_instance named
LEFT JOIN q_progress p ON p.run_id = t.id
WHERE link.run_id = t.id AND s.id = link.sweep_id AND named.sweep_id = link.sweep_id AND named.instance_id = t.instance_id;
