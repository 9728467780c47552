-- The views are the stable interface: a later version may add columns, and never takes one away or changes its meaning.
-- The same text runs on SQLite and PostgreSQL.

CREATE VIEW results AS
SELECT s.name AS sweep, link.run_id, named.name AS instance, t.instance_id, i.variables, i.sense,
       r.method, r.backend, r.relaxation, r.split, r.cuts, r.seed, r.threads,
       r.gap_limit, r.target, r.time_limit, r.memory_limit, r.iteration_limit,
       x.algorithm, x.status, x.stop_reason, x.objective, x.bound, x.root_bound, x.gap,
       x.seconds, x.cpu_seconds, CASE WHEN b.hash IS NOT NULL THEN b.seconds END AS bounds_seconds,
       x.nodes, x.iterations, x.peak_memory_bytes, x.verified, x.version,
       CASE t.state WHEN 'waiting' THEN 'queued' ELSE t.state END AS state, t.attempts,
       COALESCE(x.worker, CASE WHEN t.state = 'running' THEN t.worker_id END) AS worker, x.cpu_model,
       COALESCE(t.error, x.note) AS error, named.known_value, t.finished_at
FROM q_sweep_run link
JOIN q_sweep s ON s.id = link.sweep_id
JOIN q_task t ON t.id = link.run_id
JOIN q_run r ON r.id = link.run_id
JOIN q_instance i ON i.id = t.instance_id
JOIN q_sweep_instance named ON named.sweep_id = link.sweep_id AND named.instance_id = t.instance_id
LEFT JOIN q_result x ON x.run_id = link.run_id
LEFT JOIN q_bound_set b ON b.id = t.bound_set_id;

CREATE VIEW row_bounds AS
SELECT i.name AS instance, b.instance_id, b.relaxation, b.split, r.i, r.u, r.v, r.l, r.m
FROM q_row_bound r
JOIN q_bound_set b ON b.id = r.bound_set_id
JOIN q_instance i ON i.id = b.instance_id
WHERE b.id = (SELECT max(newest.id) FROM q_bound_set newest
              WHERE newest.instance_id = b.instance_id AND newest.relaxation = b.relaxation AND newest.split = b.split
                AND newest.hash IS NOT NULL);

CREATE VIEW traces AS
SELECT run_id, step, seconds, iteration, objective, bound FROM q_trace;

CREATE VIEW solutions AS
SELECT x.run_id, i.name AS instance, t.instance_id, x.objective, x.solution, x.permutation
FROM q_result x
JOIN q_task t ON t.id = x.run_id
JOIN q_instance i ON i.id = t.instance_id
WHERE x.solution IS NOT NULL;

CREATE VIEW sweeps AS
SELECT name AS sweep, priority,
       CASE WHEN is_cancelled THEN 'cancelled' WHEN is_submitting THEN 'submitting'
            WHEN done + failed + cancelled < runs THEN 'active' WHEN failed > 0 THEN 'failed' ELSE 'done' END AS state,
       runs, runs - done - failed - cancelled - running AS queued, running, done, failed, cancelled,
       seconds, created_at, updated_at, definition
FROM (SELECT s.*, COALESCE(busy.running, 0) AS running
      FROM q_sweep s
      LEFT JOIN (SELECT link.sweep_id, count(*) AS running
                 FROM q_sweep_run link
                 WHERE link.run_id IN (SELECT id FROM q_task WHERE state = 'running')
                 GROUP BY link.sweep_id) busy ON busy.sweep_id = s.id) counted;

CREATE VIEW instances AS
SELECT name AS instance, id AS instance_id, variables, constraints, sense, structure FROM q_instance;

-- Each run of a sweep beside the best checked solution of its instance in any sweep, and beside the sweep's known value.
-- The sign turns every comparison into a minimisation. Integer data is compared exactly.
CREATE VIEW q_claim AS
SELECT s.name AS sweep, named.name AS instance, t.instance_id, x.run_id, x.status, x.objective, x.bound,
       CASE i.sense WHEN 'min' THEN 1 ELSE -1 END AS sign,
       CASE WHEN i.is_integer THEN 0 ELSE 2e-9 * abs(i.best_objective) END AS slack,
       i.best_objective, i.best_run_id, named.known_status, named.known_value,
       named.known_tolerance + CASE WHEN i.is_integer THEN 0 ELSE 2e-9 * abs(named.known_value) END AS known_slack
FROM q_sweep_run link
JOIN q_sweep s ON s.id = link.sweep_id
JOIN q_result x ON x.run_id = link.run_id
JOIN q_task t ON t.id = link.run_id
JOIN (SELECT q_instance.*, best.objective AS best_objective, best.run_id AS best_run_id
      FROM q_instance
      LEFT JOIN (SELECT t.instance_id, x.run_id, x.objective,
                        row_number() OVER (PARTITION BY t.instance_id
                                           ORDER BY CASE i.sense WHEN 'min' THEN x.objective ELSE -x.objective END, x.status DESC, x.run_id) AS place
                 FROM q_result x JOIN q_task t ON t.id = x.run_id JOIN q_instance i ON i.id = t.instance_id
                 WHERE x.verified) best ON best.instance_id = q_instance.id AND best.place = 1) i ON i.id = t.instance_id
JOIN q_sweep_instance named ON named.sweep_id = link.sweep_id AND named.instance_id = t.instance_id;

CREATE VIEW contradictions AS
SELECT sweep, instance, instance_id, run_id, kind,
       CASE WHEN kind IN ('better-than-known-optimum', 'solution-of-known-infeasible') THEN objective ELSE bound END AS value,
       CASE WHEN kind LIKE '%known%' THEN known_value ELSE best_objective END AS other_value,
       CASE WHEN kind NOT LIKE '%known%' THEN best_run_id END AS other_run_id
FROM (SELECT c.*,
             CASE WHEN status = 'infeasible' AND best_objective IS NOT NULL THEN 'infeasible-with-solution'
                  WHEN sign * (bound - best_objective) > slack THEN
                       CASE WHEN status = 'optimal' AND (SELECT status FROM q_result WHERE run_id = best_run_id) = 'optimal'
                            THEN 'different-optima' ELSE 'bound-cuts-off-solution' END
                  WHEN status = 'infeasible' AND known_value IS NOT NULL THEN 'infeasible-with-known-value'
                  WHEN sign * (bound - known_value) > known_slack THEN 'bound-cuts-off-known-value'
                  WHEN known_status = 'optimal' AND sign * (known_value - objective) > known_slack THEN 'better-than-known-optimum'
                  WHEN known_status = 'infeasible' AND objective IS NOT NULL THEN 'solution-of-known-infeasible' END AS kind
      FROM q_claim c) judged
WHERE kind IS NOT NULL;

CREATE VIEW records AS
SELECT sweep, instance, instance_id, run_id, objective, known_value
FROM q_claim
WHERE known_status = 'best-known' AND sign * (known_value - objective) > known_slack;
