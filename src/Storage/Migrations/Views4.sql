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
       CASE WHEN r.method IN ('auto', 'heuristic') AND COALESCE(r.solutions, 1) = 1 THEN COALESCE(r.spread, '1') END AS spread,
       named.is_superseded AS superseded, link.is_dropped AS dropped,
       COALESCE(x.stop_reason = 'time-limit' AND x.seconds >= 0.25 AND x.cpu_seconds < 0.5 * x.seconds, FALSE) AS starved,
       CASE WHEN r.method NOT IN ('r-pl1', 'r-pl2') THEN COALESCE(r.solutions, 1) END AS solutions, r.start
FROM q_sweep_run link
JOIN q_sweep s ON s.id = link.sweep_id
JOIN q_task t ON t.id = link.run_id
JOIN q_run r ON r.id = link.run_id
JOIN q_instance i ON i.id = t.instance_id
JOIN q_sweep_instance named ON named.sweep_id = link.sweep_id AND named.instance_id = t.instance_id
LEFT JOIN q_result x ON x.run_id = link.run_id
LEFT JOIN q_bound_set b ON b.id = t.bound_set_id;

CREATE VIEW ranked_solutions AS
SELECT x.run_id, i.name AS instance, t.instance_id, x.rank, x.objective, x.solution, x.permutation, x.variable_values
FROM (SELECT run_id, 1 AS rank, objective, solution, permutation, variable_values FROM q_result WHERE solution IS NOT NULL
      UNION ALL
      SELECT run_id, rank, objective, solution, permutation, variable_values FROM q_runner_up) x
JOIN q_task t ON t.id = x.run_id
JOIN q_instance i ON i.id = t.instance_id;

-- The planner is led from the few incomplete sets to their tasks, and not through all runs.
-- A reformulated instance has more rows to bound than its user has variables.
REPLACE VIEW bounds_progress AS
SELECT s.name AS sweep, named.name AS instance, b.instance_id, b.relaxation, b.split, COALESCE(b.all_rows, i.variables) AS variables,
       b.rows_done, b.running, b.waiting_runs, b.seconds,
       CASE WHEN b.rows_done > 0 THEN b.seconds * (COALESCE(b.all_rows, i.variables) - b.rows_done) / b.rows_done ELSE b.expected_seconds END AS seconds_left
FROM (SELECT link.sweep_id, pending.instance_id, pending.relaxation, pending.split, pending.seconds, pending.expected_seconds, count(*) AS waiting_runs,
             (SELECT COALESCE(sum(part.row_to - part.row_from), 0) FROM q_task part
              WHERE part.bound_set_id = pending.id AND part.kind = 'bounds' AND part.state = 'done') AS rows_done,
             (SELECT max(part.row_to) FROM q_task part WHERE part.bound_set_id = pending.id AND part.kind = 'bounds') AS all_rows,
             (SELECT count(*) FROM q_task part
              WHERE part.bound_set_id = pending.id AND part.kind IN ('bounds', 'split') AND part.state = 'running') AS running
      FROM q_bound_set pending
      CROSS JOIN q_task t
      CROSS JOIN q_sweep_run link
      WHERE pending.hash IS NULL AND t.bound_set_id = pending.id AND t.kind = 'run' AND t.state = 'waiting' AND link.run_id = t.id
      GROUP BY link.sweep_id, pending.id) b
JOIN q_sweep s ON s.id = b.sweep_id
JOIN q_instance i ON i.id = b.instance_id
JOIN q_sweep_instance named ON named.sweep_id = b.sweep_id AND named.instance_id = b.instance_id;
