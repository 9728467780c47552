SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE VIEW public.bounds_progress AS
SELECT
    NULL::text AS sweep,
    NULL::text AS instance,
    NULL::text AS instance_id,
    NULL::text AS relaxation,
    NULL::text AS split,
    NULL::integer AS variables,
    NULL::bigint AS rows_done,
    NULL::bigint AS running,
    NULL::bigint AS waiting_runs,
    NULL::double precision AS seconds,
    NULL::double precision AS seconds_left;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.q_instance (
    id text NOT NULL,
    name text NOT NULL,
    sense text NOT NULL,
    structure text NOT NULL,
    variables integer NOT NULL,
    constraints integer NOT NULL,
    is_integer boolean NOT NULL
);
CREATE TABLE public.q_result (
    run_id bigint NOT NULL,
    status text NOT NULL,
    stop_reason text NOT NULL,
    algorithm text,
    objective double precision,
    bound double precision,
    root_bound double precision,
    gap double precision,
    seconds double precision NOT NULL,
    cpu_seconds double precision NOT NULL,
    nodes bigint NOT NULL,
    iterations bigint NOT NULL,
    peak_memory_bytes bigint NOT NULL,
    verified boolean,
    version text NOT NULL,
    worker text NOT NULL,
    cpu_model text NOT NULL,
    note text,
    solution text,
    permutation text,
    variable_values text,
    output text,
    solver_version text
);
CREATE TABLE public.q_sweep (
    id bigint NOT NULL,
    name text NOT NULL,
    priority integer NOT NULL,
    definition text NOT NULL,
    is_submitting boolean NOT NULL,
    is_cancelled boolean NOT NULL,
    runs bigint NOT NULL,
    done bigint NOT NULL,
    failed bigint NOT NULL,
    cancelled bigint NOT NULL,
    seconds double precision NOT NULL,
    created_at timestamp with time zone NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    dropped bigint DEFAULT 0 NOT NULL,
    files text[],
    solvers text[]
);
CREATE TABLE public.q_sweep_instance (
    sweep_id bigint NOT NULL,
    instance_id text NOT NULL,
    name text NOT NULL,
    known_status text,
    known_value double precision,
    known_tolerance double precision NOT NULL,
    is_superseded boolean DEFAULT false NOT NULL,
    source text,
    turn integer
);
CREATE TABLE public.q_sweep_run (
    sweep_id bigint NOT NULL,
    run_id bigint NOT NULL,
    file integer DEFAULT 0 NOT NULL,
    is_dropped boolean DEFAULT false NOT NULL,
    entrant integer
);
CREATE TABLE public.q_task (
    id bigint NOT NULL,
    kind text NOT NULL,
    state text NOT NULL,
    sweep_id bigint NOT NULL,
    "position" bigint NOT NULL,
    instance_id text NOT NULL,
    bound_set_id bigint,
    row_from integer NOT NULL,
    row_to integer NOT NULL,
    threads integer NOT NULL,
    memory_bytes bigint NOT NULL,
    lease integer NOT NULL,
    void_through integer NOT NULL,
    lapsed boolean NOT NULL,
    lease_until timestamp with time zone,
    worker_id text,
    attempts integer NOT NULL,
    strikes integer NOT NULL,
    error text,
    finished_at timestamp with time zone,
    request bigint DEFAULT 0 NOT NULL,
    solver text,
    CONSTRAINT ck_task_lease CHECK (((state = 'running'::text) = ((lease_until IS NOT NULL) AND (worker_id IS NOT NULL)))),
    CONSTRAINT ck_task_state CHECK ((state = ANY (ARRAY['waiting'::text, 'queued'::text, 'running'::text, 'done'::text, 'failed'::text, 'cancelled'::text]))),
    CONSTRAINT ck_task_waiting CHECK (((state <> 'waiting'::text) OR (bound_set_id IS NOT NULL)))
);
CREATE VIEW public.q_claim AS
 SELECT s.name AS sweep,
    named.name AS instance,
    t.instance_id,
    x.run_id,
    x.status,
    x.objective,
    x.bound,
        CASE i.sense
            WHEN 'min'::text THEN 1
            ELSE '-1'::integer
        END AS sign,
        CASE
            WHEN i.is_integer THEN (0)::double precision
            ELSE ((0.000000002)::double precision * abs(i.best_objective))
        END AS slack,
    i.best_objective,
    i.best_run_id,
    named.known_status,
    named.known_value,
    (named.known_tolerance +
        CASE
            WHEN i.is_integer THEN (0)::double precision
            ELSE ((0.000000002)::double precision * abs(named.known_value))
        END) AS known_slack
   FROM (((((public.q_sweep_run link
     JOIN public.q_sweep s ON ((s.id = link.sweep_id)))
     JOIN public.q_result x ON ((x.run_id = link.run_id)))
     JOIN public.q_task t ON ((t.id = link.run_id)))
     JOIN ( SELECT q_instance.id,
            q_instance.name,
            q_instance.sense,
            q_instance.structure,
            q_instance.variables,
            q_instance.constraints,
            q_instance.is_integer,
            best.objective AS best_objective,
            best.run_id AS best_run_id
           FROM (public.q_instance
             LEFT JOIN ( SELECT t_1.instance_id,
                    x_1.run_id,
                    x_1.objective,
                    row_number() OVER (PARTITION BY t_1.instance_id ORDER BY
                        CASE i_1.sense
                            WHEN 'min'::text THEN x_1.objective
                            ELSE (- x_1.objective)
                        END, x_1.status DESC, x_1.run_id) AS place
                   FROM ((public.q_result x_1
                     JOIN public.q_task t_1 ON ((t_1.id = x_1.run_id)))
                     JOIN public.q_instance i_1 ON ((i_1.id = t_1.instance_id)))
                  WHERE x_1.verified) best ON (((best.instance_id = q_instance.id) AND (best.place = 1))))) i ON ((i.id = t.instance_id)))
     JOIN public.q_sweep_instance named ON (((named.sweep_id = link.sweep_id) AND (named.instance_id = t.instance_id))));
CREATE VIEW public.contradictions AS
 SELECT judged.sweep,
    judged.instance,
    judged.instance_id,
    judged.run_id,
    judged.kind,
        CASE
            WHEN (judged.kind = ANY (ARRAY['better-than-known-optimum'::text, 'solution-of-known-infeasible'::text])) THEN judged.objective
            ELSE judged.bound
        END AS value,
        CASE
            WHEN (judged.kind ~~ '%known%'::text) THEN judged.known_value
            ELSE judged.best_objective
        END AS other_value,
        CASE
            WHEN (judged.kind !~~ '%known%'::text) THEN judged.best_run_id
            ELSE NULL::bigint
        END AS other_run_id
   FROM ( SELECT c.sweep,
            c.instance,
            c.instance_id,
            c.run_id,
            c.status,
            c.objective,
            c.bound,
            c.sign,
            c.slack,
            c.best_objective,
            c.best_run_id,
            c.known_status,
            c.known_value,
            c.known_slack,
                CASE
                    WHEN ((c.status = 'infeasible'::text) AND (c.best_objective IS NOT NULL)) THEN 'infeasible-with-solution'::text
                    WHEN (((c.sign)::double precision * (c.bound - c.best_objective)) > c.slack) THEN
                    CASE
                        WHEN ((c.status = 'optimal'::text) AND (( SELECT q_result.status
                           FROM public.q_result
                          WHERE (q_result.run_id = c.best_run_id)) = 'optimal'::text)) THEN 'different-optima'::text
                        ELSE 'bound-cuts-off-solution'::text
                    END
                    WHEN ((c.status = 'infeasible'::text) AND (c.known_value IS NOT NULL)) THEN 'infeasible-with-known-value'::text
                    WHEN (((c.sign)::double precision * (c.bound - c.known_value)) > c.known_slack) THEN 'bound-cuts-off-known-value'::text
                    WHEN ((c.known_status = 'optimal'::text) AND (((c.sign)::double precision * (c.known_value - c.objective)) > c.known_slack)) THEN 'better-than-known-optimum'::text
                    WHEN ((c.known_status = 'infeasible'::text) AND (c.objective IS NOT NULL)) THEN 'solution-of-known-infeasible'::text
                    ELSE NULL::text
                END AS kind
           FROM public.q_claim c) judged
  WHERE (judged.kind IS NOT NULL);
CREATE VIEW public.instances AS
 SELECT q_instance.name AS instance,
    q_instance.id AS instance_id,
    q_instance.variables,
    q_instance.constraints,
    q_instance.sense,
    q_instance.structure
   FROM public.q_instance;
CREATE TABLE public.q_progress (
    run_id bigint NOT NULL,
    result bytea NOT NULL,
    state bytea,
    slices integer,
    counted_until timestamp with time zone,
    lineage uuid,
    worker text NOT NULL,
    cpu_model text NOT NULL,
    objective double precision,
    bound double precision,
    gap double precision,
    seconds double precision NOT NULL,
    nodes bigint NOT NULL,
    open_subtrees bigint,
    share_done double precision,
    least_seconds_left double precision,
    most_seconds_left double precision,
    solution text,
    permutation text,
    updated_at timestamp with time zone NOT NULL,
    variable_values text
);
CREATE TABLE public.q_run (
    id bigint NOT NULL,
    identity uuid NOT NULL,
    version text NOT NULL,
    method text NOT NULL,
    backend text,
    relaxation text,
    split text,
    cuts text,
    seed integer,
    threads integer,
    gap_limit double precision,
    target double precision,
    time_limit double precision,
    memory_limit bigint,
    iteration_limit bigint,
    spread text,
    solutions integer,
    start text,
    start_ones text,
    params text,
    solver text,
    solver_version text
);
CREATE VIEW public.progress AS
 WITH t AS MATERIALIZED (
         SELECT task.id,
            task.state,
            task.instance_id,
            r.method
           FROM ((( SELECT q_progress.run_id
                   FROM public.q_progress
                  WHERE (q_progress.lineage IS NULL)
                UNION
                 SELECT q_task.id
                   FROM public.q_task
                  WHERE (q_task.state = 'running'::text)) started
             JOIN public.q_task task ON ((task.id = started.run_id)))
             JOIN public.q_run r ON ((r.id = task.id)))
          WHERE (NOT (EXISTS ( SELECT 1
                   FROM public.q_result x
                  WHERE (x.run_id = task.id))))
        )
 SELECT s.name AS sweep,
    t.id AS run_id,
    named.name AS instance,
    p.objective,
    p.bound,
    p.gap,
    COALESCE(p.seconds, (0)::double precision) AS seconds,
    COALESCE(p.nodes, (0)::bigint) AS nodes,
    p.open_subtrees,
    p.share_done,
    p.solution,
    p.updated_at,
        CASE t.state
            WHEN 'waiting'::text THEN 'queued'::text
            ELSE t.state
        END AS state,
    t.method,
    p.permutation,
        CASE
            WHEN (t.state = 'running'::text) THEN p.least_seconds_left
            ELSE NULL::double precision
        END AS least_seconds_left,
        CASE
            WHEN (t.state = 'running'::text) THEN p.most_seconds_left
            ELSE NULL::double precision
        END AS most_seconds_left
   FROM ((((t
     CROSS JOIN public.q_sweep_run link)
     CROSS JOIN public.q_sweep s)
     CROSS JOIN public.q_sweep_instance named)
     LEFT JOIN public.q_progress p ON ((p.run_id = t.id)))
  WHERE ((link.run_id = t.id) AND (s.id = link.sweep_id) AND (named.sweep_id = link.sweep_id) AND (named.instance_id = t.instance_id));
CREATE TABLE public.q_bound_set (
    id bigint NOT NULL,
    instance_id text NOT NULL,
    relaxation text NOT NULL,
    split text NOT NULL,
    version text NOT NULL,
    seconds double precision NOT NULL,
    split_hash text,
    hash text,
    expected_seconds double precision
);
CREATE TABLE public.q_chunk (
    hash text NOT NULL,
    number integer NOT NULL,
    count integer NOT NULL,
    bytes bytea NOT NULL
);
CREATE TABLE public.q_entrant (
    sweep_id bigint NOT NULL,
    number integer NOT NULL,
    settings text NOT NULL,
    seeds integer NOT NULL,
    dropped_after integer,
    dropped_at timestamp with time zone,
    mean_rank double precision,
    rivals integer,
    p_value double precision
);
CREATE TABLE public.q_meta (
    id integer NOT NULL,
    database_id uuid NOT NULL,
    last_id bigint NOT NULL,
    queue_revision bigint NOT NULL,
    withdrawal_revision bigint NOT NULL,
    last_tick timestamp with time zone,
    hearing_since timestamp with time zone,
    broker_alarm text,
    broker_alarm_at timestamp with time zone
);
CREATE TABLE public.q_migration (
    migration_id character varying(150) NOT NULL,
    product_version character varying(32) NOT NULL
);
CREATE TABLE public.q_part (
    message uuid NOT NULL,
    number integer NOT NULL,
    bytes bytea NOT NULL,
    arrived_at timestamp with time zone NOT NULL
);
CREATE TABLE public.q_race (
    sweep_id bigint NOT NULL,
    signature text NOT NULL,
    instances integer NOT NULL,
    judged integer NOT NULL,
    released integer NOT NULL
);
CREATE TABLE public.q_row_bound (
    bound_set_id bigint NOT NULL,
    i integer NOT NULL,
    u double precision,
    v double precision,
    l double precision,
    m double precision
);
CREATE TABLE public.q_runner_up (
    run_id bigint NOT NULL,
    rank integer NOT NULL,
    objective double precision NOT NULL,
    solution text NOT NULL,
    permutation text,
    variable_values text
);
CREATE TABLE public.q_slice (
    id bigint NOT NULL,
    run_id bigint NOT NULL,
    frontier bytea NOT NULL,
    subtrees integer NOT NULL,
    share double precision NOT NULL,
    bound double precision NOT NULL,
    run_bound double precision NOT NULL,
    moves bigint,
    counted_lease integer NOT NULL,
    counted_nodes bigint NOT NULL,
    counted_iterations bigint NOT NULL,
    counted_cpu_seconds double precision NOT NULL
);
CREATE TABLE public.q_trace (
    run_id bigint NOT NULL,
    step integer NOT NULL,
    seconds double precision NOT NULL,
    iteration bigint NOT NULL,
    objective double precision,
    bound double precision
);
CREATE TABLE public.q_worker (
    id text NOT NULL,
    version text NOT NULL,
    slots integer NOT NULL,
    cores integer NOT NULL,
    memory_bytes bigint NOT NULL,
    cpu_model text NOT NULL,
    last_seen timestamp with time zone NOT NULL,
    alive_until timestamp with time zone NOT NULL,
    has_left boolean NOT NULL,
    refusal text,
    solvers text[]
);
CREATE VIEW public.races AS
 SELECT s.name AS sweep,
    e.settings,
    e.dropped_after,
    e.dropped_at,
    e.mean_rank,
    e.rivals,
    e.p_value
   FROM (public.q_entrant e
     JOIN public.q_sweep s ON ((s.id = e.sweep_id)));
CREATE VIEW public.ranked_solutions AS
 SELECT x.run_id,
    i.name AS instance,
    t.instance_id,
    x.rank,
    x.objective,
    x.solution,
    x.permutation,
    x.variable_values
   FROM ((( SELECT q_result.run_id,
            1 AS rank,
            q_result.objective,
            q_result.solution,
            q_result.permutation,
            q_result.variable_values
           FROM public.q_result
          WHERE (q_result.solution IS NOT NULL)
        UNION ALL
         SELECT q_runner_up.run_id,
            q_runner_up.rank,
            q_runner_up.objective,
            q_runner_up.solution,
            q_runner_up.permutation,
            q_runner_up.variable_values
           FROM public.q_runner_up) x
     JOIN public.q_task t ON ((t.id = x.run_id)))
     JOIN public.q_instance i ON ((i.id = t.instance_id)));
CREATE VIEW public.records AS
 SELECT q_claim.sweep,
    q_claim.instance,
    q_claim.instance_id,
    q_claim.run_id,
    q_claim.objective,
    q_claim.known_value
   FROM public.q_claim
  WHERE ((q_claim.known_status = 'best-known'::text) AND (((q_claim.sign)::double precision * (q_claim.known_value - q_claim.objective)) > q_claim.known_slack));
CREATE VIEW public.results AS
 SELECT s.name AS sweep,
    link.run_id,
    named.name AS instance,
    t.instance_id,
    i.variables,
    i.sense,
    r.method,
    r.backend,
    r.relaxation,
    r.split,
    r.cuts,
    r.seed,
    r.threads,
    r.gap_limit,
    r.target,
    r.time_limit,
    r.memory_limit,
    r.iteration_limit,
    x.algorithm,
    x.status,
    x.stop_reason,
    x.objective,
    x.bound,
    x.root_bound,
    x.gap,
    x.seconds,
    x.cpu_seconds,
        CASE
            WHEN (b.hash IS NOT NULL) THEN b.seconds
            ELSE NULL::double precision
        END AS bounds_seconds,
    x.nodes,
    x.iterations,
    x.peak_memory_bytes,
    x.verified,
    x.version,
        CASE t.state
            WHEN 'waiting'::text THEN 'queued'::text
            ELSE t.state
        END AS state,
    t.attempts,
    COALESCE(x.worker,
        CASE
            WHEN (t.state = 'running'::text) THEN t.worker_id
            ELSE NULL::text
        END) AS worker,
    x.cpu_model,
    COALESCE(t.error, x.note) AS error,
    named.known_value,
    t.finished_at,
        CASE
            WHEN ((r.method = ANY (ARRAY['auto'::text, 'heuristic'::text])) AND (COALESCE(r.solutions, 1) = 1)) THEN COALESCE(r.spread, '1'::text)
            ELSE NULL::text
        END AS spread,
    named.is_superseded AS superseded,
    link.is_dropped AS dropped,
    COALESCE(((x.stop_reason = 'time-limit'::text) AND (x.seconds >= (0.25)::double precision) AND (x.cpu_seconds < ((0.5)::double precision * x.seconds))), false) AS starved,
        CASE
            WHEN (r.method <> ALL (ARRAY['r-pl1'::text, 'r-pl2'::text, 'external'::text])) THEN COALESCE(r.solutions, 1)
            ELSE NULL::integer
        END AS solutions,
    r.start,
    r.solver,
    COALESCE(x.solver_version, r.solver_version) AS solver_version,
    (r.params)::jsonb AS params,
    x.output
   FROM (((((((public.q_sweep_run link
     JOIN public.q_sweep s ON ((s.id = link.sweep_id)))
     JOIN public.q_task t ON ((t.id = link.run_id)))
     JOIN public.q_run r ON ((r.id = link.run_id)))
     JOIN public.q_instance i ON ((i.id = t.instance_id)))
     JOIN public.q_sweep_instance named ON (((named.sweep_id = link.sweep_id) AND (named.instance_id = t.instance_id))))
     LEFT JOIN public.q_result x ON ((x.run_id = link.run_id)))
     LEFT JOIN public.q_bound_set b ON ((b.id = t.bound_set_id)));
CREATE VIEW public.row_bounds AS
 SELECT i.name AS instance,
    b.instance_id,
    b.relaxation,
    b.split,
    r.i,
    r.u,
    r.v,
    r.l,
    r.m
   FROM ((public.q_row_bound r
     JOIN public.q_bound_set b ON ((b.id = r.bound_set_id)))
     JOIN public.q_instance i ON ((i.id = b.instance_id)))
  WHERE (b.id = ( SELECT max(newest.id) AS max
           FROM public.q_bound_set newest
          WHERE ((newest.instance_id = b.instance_id) AND (newest.relaxation = b.relaxation) AND (newest.split = b.split) AND (newest.hash IS NOT NULL))));
CREATE VIEW public.solutions AS
 SELECT x.run_id,
    i.name AS instance,
    t.instance_id,
    x.objective,
    x.solution,
    x.permutation
   FROM ((public.q_result x
     JOIN public.q_task t ON ((t.id = x.run_id)))
     JOIN public.q_instance i ON ((i.id = t.instance_id)))
  WHERE (x.solution IS NOT NULL);
CREATE VIEW public.sweeps AS
 SELECT counted.name AS sweep,
    counted.priority,
        CASE
            WHEN counted.is_cancelled THEN 'cancelled'::text
            WHEN counted.is_submitting THEN 'submitting'::text
            WHEN (((counted.done + counted.failed) + counted.cancelled) < counted.runs) THEN 'active'::text
            WHEN (counted.failed > 0) THEN 'failed'::text
            ELSE 'done'::text
        END AS state,
    counted.runs,
    ((((counted.runs - counted.done) - counted.failed) - counted.cancelled) - counted.running) AS queued,
    counted.running,
    counted.done,
    counted.failed,
    counted.cancelled,
    counted.seconds,
    counted.created_at,
    counted.updated_at,
    counted.definition,
    counted.dropped AS dropped_runs
   FROM ( SELECT s.id,
            s.name,
            s.priority,
            s.definition,
            s.is_submitting,
            s.is_cancelled,
            s.runs,
            s.done,
            s.failed,
            s.cancelled,
            s.seconds,
            s.created_at,
            s.updated_at,
            s.dropped,
            s.files,
            COALESCE(busy.running, (0)::bigint) AS running
           FROM (public.q_sweep s
             LEFT JOIN ( SELECT link.sweep_id,
                    count(*) AS running
                   FROM public.q_sweep_run link
                  WHERE (link.run_id IN ( SELECT q_task.id
                           FROM public.q_task
                          WHERE (q_task.state = 'running'::text)))
                  GROUP BY link.sweep_id) busy ON ((busy.sweep_id = s.id)))) counted;
CREATE VIEW public.traces AS
 SELECT q_trace.run_id,
    q_trace.step,
    q_trace.seconds,
    q_trace.iteration,
    q_trace.objective,
    q_trace.bound
   FROM public.q_trace;
INSERT INTO public.q_bound_set VALUES (2, '73f8d1084a09dd7d7d795946ac955da5', 'lp', 'optimized', '0.2.0', 0.5, '7a6191864f5496b78fdf964763297880', 'b4a9a90dbc6c0d6a30c1d87f879fc135', 7.5e-08);
INSERT INTO public.q_bound_set VALUES (5, '55acdc14a691d7f1f74fdd950e3a1bb1', 'lp', 'optimized', '0.2.0', 0.5, 'df3f619804a92fdb4057192dc43dd748', 'e480553836589d1a1cf4b92961f047d0', 4.860000000000001e-07);
INSERT INTO public.q_bound_set VALUES (32, '08c8e0c562188a8b1aa8901f08c97660', 'box', 'symmetric', '0.2.0', 0, NULL, NULL, 0);
INSERT INTO public.q_chunk VALUES ('73f8d1084a09dd7d7d795946ac955da5', 0, 1, '\x8b5b000080aaaaaaea9f455504408f7abca9de2e7a5050d105540f7a3feaf12a879beadc10c490c3e7dce3232512a2f626e8a13d4e2ab015114296255fa7422e9deca32cb186802593435e0fdb41f6bc2be6be7559f396ed15a0b87018aec35d9e7875f203c36f30ffe55e55b9551db27639c70003');
INSERT INTO public.q_chunk VALUES ('55acdc14a691d7f1f74fdd950e3a1bb1', 0, 1, '\x8b4e000080aaaaaaea1f05f4a4d71b5ff4709283eaed28e7a3c2fff2ae1fd31c56e1c308e38d25d81c7a9c112e36cac21667cf8935f2ba6a9c4730b92937d77dff9146fc8bc265bc369b0e800103');
INSERT INTO public.q_chunk VALUES ('04f8cee9fa137db4130ff86efadd35ce', 0, 1, '\x8b03010080aaaaaaea9f58550dc08e76b0831deca6878bd9e1a47abaaade4d15c00ee7931e6e0c61db768067ad9aeb33c7e22271d112d19c8cbab139261928693308d83dddb7d8ebb5f89557275ab045a5d9c379f618154d2156c94b507be44eff9cdf430d92621a8da79864c291573319b93b4adcb54f3ee3c84f1cf95553d78a7aa606f216055bc820cfaa5673b0770d7215f59ae31bc42af30bc00e0acaf72557610c4c61dab6de189013c010cdb865a8b178ffc9b5a6837178e0df85cb0f1e207fe8f4c1ff0208b06d000303');
INSERT INTO public.q_chunk VALUES ('7a6191864f5496b78fdf964763297880', 0, 1, '\x1000000001000000020000000000000000c01240');
INSERT INTO public.q_chunk VALUES ('df3f619804a92fdb4057192dc43dd748', 0, 1, '\x00000000');
INSERT INTO public.q_chunk VALUES ('b4a9a90dbc6c0d6a30c1d87f879fc135', 0, 1, '\x1000000001000000020000000000000000c01240000000000000e03f000000000000e03f00000000000000000000000000000000000000000000eb3f000000000000eb3f000000000000000000000000000000000000000000000000000000000000000000000000006011c000000000006011c0');
INSERT INTO public.q_chunk VALUES ('e480553836589d1a1cf4b92961f047d0', 0, 1, '\x00000000000000000077c8400000000080ffc140000000000091c64000000000000000000000000080f8c44000000000002dbd400000000080ddc4400000000000000000000000008061c8400000000080ffc140000000008060c64000000000000000000000000000e2b9400000000000eaaf4000000000002eb94000000000000000000000000000bbb6400000000000dea9400000000000b1b64000000000000000000000000000c1b9400000000000eaaf40000000000003b94000000000000000000000000000f6c6400000000080ffc1400000000000b6c440000000000000000000000000807cc34000000000002dbd4000000000805cc34000000000000000000000000080e5c6400000000080ffc140000000008085c4400000000000000000');
INSERT INTO public.q_chunk VALUES ('9f01a005d81674722c094c5f4ed23887', 0, 1, '\x8b50000080aaaaaaea1f753d9cf572d283ea41af7a55bd9ef47c54a8dafddc4feac57a132c1e8601061cb8033bce6490c026321819bb15273753baefeea23ab82edf98516b9bdb9e8884c9dc3bdbd27f5e58bf156dd65f160c03');
INSERT INTO public.q_chunk VALUES ('5a65121228dab484c753ad3e2dbb1e9f', 0, 1, '\x8b50000080aaaaaaea1f75b3d3512f470501503de8dd00ec76b6f351c0daf60eacdd9c0fc18f8b46438aba8335669260414b77637aa3c5997a181f78f9e6405d6c97d51e3e2a363e99a70f2597cca65eb7f03f3f38ba373899cf0e000303');
INSERT INTO public.q_chunk VALUES ('a2cbc4ce2325cca13b06c20e5cd84bb7', 0, 1, '\x8b50000080aaaaaaea9f4445544f2739c8e1a65701bd29e8558f07391f05be77d7bf967accb7b60e1f8601061cb40b1bc6e40f106c8a81c1eeb64eddcc058fe9e6efa902b69b77ccb26a37b73d035098cc3db32c714b3bc77f883ad29f0103');
INSERT INTO public.q_chunk VALUES ('30983f24a12cf31060bd5817dd1ac12f', 0, 1, '\x8b44000080aaaaaaea1f4597d345cf7a39c8e1ac7a385e18b26dfc0f6b37e7217271f14b3464c153749c589349b18d05566ece9afcee154f1ad9eac7c04cf9d749315d333fc6d910bddd7f160c03');
INSERT INTO public.q_chunk VALUES ('dcee5f980a74ced6313a812f4ea9ae72', 0, 1, '\x8b5c000080aaaaaaea1f753390d3490f7ab82a80821ef570d3dbd5ce47d5daf5bf4b3de65db71b0e300c03c06093c9713aa35692585cc5ccd8c7ca7f7ae75dfae8af51617b70e77e88097ac69351b856a7e7db1d9e7f42dd0bb8033907d0dd2736800103');
INSERT INTO public.q_chunk VALUES ('1268059b15380428e1e77271bbc41b7b', 0, 1, '\x8b5c000080aaaaaaea1f7533b0db412f7ad2ab02981d6e0676bbcbf9285abb6e8ba158775d371c86e10bc7943bb1e34c14938206f7413ff1658bbc47c31bb8f1e7402b343ba80b77a52ebafadca4ac489eb28b3c6fd28f9e9e5eac5fe0c8f26725800103');
INSERT INTO public.q_chunk VALUES ('4f1ceb36773a7e41738c00491f156131', 0, 1, '\x8b5c000080aaaaaaea1f7503d3cb590f37bd2880dee4a6878b1eec703baad6aeff957accbbfa1b0e300c03c0c04de538abc0e29c60520d86d7b3e1f877f886e298d1140f05bedd0f7d82179df549d013ec08be5dd0be9d36776808d5e9fcd97757d9673c000303');
INSERT INTO public.q_chunk VALUES ('08c8e0c562188a8b1aa8901f08c97660', 0, 1, '\x8b50000080aaaaaaea1f6553d0eb4df5703eeaf1a8506e632f68cd067379705c5c5c8af3263a4e68d211e8307973a3d87e0177ffb3108344fb9737523d5ea523fbec7de2f9771803');
INSERT INTO public.q_chunk VALUES ('505a2747a459a729bb56da3be7962e1e', 0, 1, '\x8b06020080aaaaaaea9feca697a31df46857333058004c0cc00c7658605133bb1df97c54c8e2c299dcb3b4ecd90463587cc6ba5ce3f164cd440eac9f040718f4390dcb9afdcf9a0c9addd0e20795b59b56086da8cb3bb177045c4f88b3a70dc2b3681fa8d59ec3bb05341cae3dc499f1b436d472af468b6b8af3331999b5e6f9a085fcaef2be9141745365bccc8aa7b5d062d02ad740a7ee9c8c65c6c3f3a535753f4bb90b778a863398359ed6be165f347bced5e2058d0e1a2fae0d84ef3820b4502de755f98ff9d3b7bfb772e6e18936d4da436382c83966281acf8a67b4a669d4885e72cfcd71cec8acf1446b227bd5d11767216366e51efdbf84f89e3d43f6d00d19dd613cd142f519ce7741a7e9c61ea5a3cbda1f6f000003');
INSERT INTO public.q_entrant VALUES (16, 1, 'method=standard backend=highs params={"mip_pool_age_limit": "1"}', 1, NULL, NULL, 1, 2, 1);
INSERT INTO public.q_entrant VALUES (16, 2, 'method=standard backend=highs params={"mip_pool_age_limit": "20"}', 1, 5, '2030-01-01 00:00:00+00', 2, 2, 0);
INSERT INTO public.q_instance VALUES ('73f8d1084a09dd7d7d795946ac955da5', 'plant', 'max', 'knapsack', 3, 1, false);
INSERT INTO public.q_instance VALUES ('55acdc14a691d7f1f74fdd950e3a1bb1', 'qap-n3-d1-s0', 'min', 'assignment', 9, 6, true);
INSERT INTO public.q_instance VALUES ('04f8cee9fa137db4130ff86efadd35ce', 'crews', 'max', 'knapsack', 3, 1, true);
INSERT INTO public.q_instance VALUES ('9f01a005d81674722c094c5f4ed23887', 'qubo-n4-d0.5-s2', 'min', 'none', 4, 0, true);
INSERT INTO public.q_instance VALUES ('5a65121228dab484c753ad3e2dbb1e9f', 'qubo-n4-d0.5-s6', 'min', 'none', 4, 0, true);
INSERT INTO public.q_instance VALUES ('a2cbc4ce2325cca13b06c20e5cd84bb7', 'qubo-n4-d0.5-s5', 'min', 'none', 4, 0, true);
INSERT INTO public.q_instance VALUES ('30983f24a12cf31060bd5817dd1ac12f', 'qubo-n4-d0.5-s4', 'min', 'none', 4, 0, true);
INSERT INTO public.q_instance VALUES ('dcee5f980a74ced6313a812f4ea9ae72', 'qubo-n4-d0.5-s1', 'min', 'none', 4, 0, true);
INSERT INTO public.q_instance VALUES ('1268059b15380428e1e77271bbc41b7b', 'qubo-n4-d0.5-s3', 'min', 'none', 4, 0, true);
INSERT INTO public.q_instance VALUES ('4f1ceb36773a7e41738c00491f156131', 'qubo-n4-d0.5-s7', 'min', 'none', 4, 0, true);
INSERT INTO public.q_instance VALUES ('08c8e0c562188a8b1aa8901f08c97660', 'maxcut-n5-d0.5-s3', 'max', 'none', 5, 0, true);
INSERT INTO public.q_instance VALUES ('505a2747a459a729bb56da3be7962e1e', 'qap-n8-d1-s0', 'min', 'assignment', 64, 16, true);
INSERT INTO public.q_meta VALUES (0, '60667642-040d-4a7a-8cd6-61518b5f246f', 69, 22, 6, NULL, NULL, NULL, NULL);
INSERT INTO public.q_migration VALUES ('20261220024533_Initial', '10.0.15');
INSERT INTO public.q_migration VALUES ('20261221055555_LeaseRequest', '10.0.15');
INSERT INTO public.q_migration VALUES ('20261221064531_LongRuns', '10.0.15');
INSERT INTO public.q_migration VALUES ('20261221073952_SweepEdits', '10.0.15');
INSERT INTO public.q_migration VALUES ('20261224171835_RankedSolutions', '10.0.15');
INSERT INTO public.q_migration VALUES ('20261224194334_Experiments', '10.0.15');
INSERT INTO public.q_progress VALUES (36, '\x8bb9000080aaaaaaeaff74e7b384839ab9999abbdcc2e31487700f708b3839f8c1dc4cc24323d4540c7489000707879adc8218da620b3a7c507cc4c031f0187a0ecaf8f08e3e0fb92430be6448eee205843eeb7294216900c3852c319625cb04c2b3bf6a74f97b06e3eafcac519efcf0ef258270b8fcc898dd9f80abbab3754dd8690913b832db75b7211c55f34e4b98c095b1766b08bd8c1aa60436ab96f0b2945e460d53029b55dd125a8214e4d150bc27ec7592046e08af59e2909d8604368477197edf64d678dbddb224b0ed2ab3d9d886d0ab2fd969009f3aaa1aaa2cd52dad3b6ad6d41ab2e64c38961024a6cf057c3a133ee2300af8745f5a173c5c0ed7fbee7126ec350b3814ef1f03', '\x302e322e300a0b9e000080aaaaaaeaff740de0b33880a99aa96a98dcc21cc2af11e0011017033ba88509982b809a6a80ba1af8c1c0dce04e565e660fc3c0704c18878db1ce9088fcc3819fea577982c703df25cf5136304c63bc769df39de9bdd3fd3c1bbbf87616d75b2d4a4018e459c1a323d591b2a40db58eba964c43b69908bf3eee0256da59ad0943ded302564ddfba77c23de73ae43d2d60d558db37848fb8e612ea6303630d71cb452ed1bfa214106e25a71aa4800f7ca6352401630d71cb452ed1bf6213e9eb5f12789c08b7987379d0beef89cee33c27c2f591c39f7ef980cc826fea9bc0ea245cf7fa048fd339', 16, NULL, NULL, 'lead', 'test CPU', 127622, 109378, 0.1429534092868001, 0.5, 4, 23, 0, NULL, NULL, 'x8 x15 x17 x26 x38 x44 x51 x61', '8 7 1 2 6 4 3 5', '2030-01-01 00:00:00+00', NULL);
INSERT INTO public.q_race VALUES (16, 'b9b483d9f05a3c4b0fddcb75a5ce648c', 7, 7, 7);
INSERT INTO public.q_result VALUES (15, 'optimal', 'finished', 'enumeration', 12, 12, NULL, 0, 0.5, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'b', NULL, '{"n":3,"a":0,"b":1}', NULL, NULL);
INSERT INTO public.q_result VALUES (8, 'optimal', 'finished', 'enumeration', 8.5, 8.5, NULL, 0, 0.5, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'kiln press', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (11, 'optimal', 'finished', 'gilmore-lawler', 27636, 27636, 27636, 0, 0.5, 0.25, 1, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x2 x4 x9', '2 1 3', NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (9, 'optimal', 'finished', 'dl2', 8.5, 8.5, 9.34375, 0, 0.5, 0.25, 1, 2, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'kiln press', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (10, 'bound-only', 'finished', 'r-pl2', NULL, 8.5, 8.5, NULL, 0.5, 0.25, 0, 0, 67108864, NULL, '0.2.0', 'drain', 'test CPU', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (12, 'optimal', 'finished', 'dl2', 27636, 27636, 27636, 0, 0.5, 0.25, 1, 1, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x2 x4 x9', '2 1 3', NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (13, 'bound-only', 'finished', 'r-pl2', NULL, 27636, 27636, NULL, 0.5, 0.25, 0, 0, 67108864, NULL, '0.2.0', 'drain', 'test CPU', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (17, 'optimal', 'finished', 'standard', 0, 0, 0, 0, 1, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, '', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (18, 'optimal', 'finished', 'standard', 0, 0, 0, 0, 20, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, '', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (19, 'optimal', 'finished', 'standard', -102, -102, -102, 0, 1, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x1 x2 x4', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (20, 'optimal', 'finished', 'standard', -102, -102, -102, 0, 20, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x1 x2 x4', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (21, 'optimal', 'finished', 'standard', -185, -185, -185, 0, 1, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x1 x2 x3 x4', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (22, 'optimal', 'finished', 'standard', -185, -185, -185, 0, 20, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x1 x2 x3 x4', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (23, 'optimal', 'finished', 'standard', -80, -80, -80, 0, 1, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x1 x4', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (24, 'optimal', 'finished', 'standard', -80, -80, -80, 0, 20, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x1 x4', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (25, 'optimal', 'finished', 'standard', -11, -11, -11, 0, 1, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x4', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (26, 'optimal', 'finished', 'standard', -11, -11, -11, 0, 20, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x4', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (27, 'optimal', 'finished', 'standard', -97, -97, -97, 0, 1, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x3 x4', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (28, 'optimal', 'finished', 'standard', -97, -97, -97, 0, 20, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x3 x4', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (29, 'optimal', 'finished', 'standard', -170, -170, -170, 0, 1, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x1 x2 x4', NULL, NULL, NULL, NULL);
INSERT INTO public.q_result VALUES (30, 'optimal', 'finished', 'standard', -170, -170, -170, 0, 20, 0.25, 0, 0, 67108864, true, '0.2.0', 'drain', 'test CPU', NULL, 'x1 x2 x4', NULL, NULL, NULL, NULL);
INSERT INTO public.q_row_bound VALUES (2, 1, 0.5, 0.5, 0, 0);
INSERT INTO public.q_row_bound VALUES (2, 2, 0.84375, 0.84375, 0, 0);
INSERT INTO public.q_row_bound VALUES (2, 3, 0, 0, -4.34375, -4.34375);
INSERT INTO public.q_row_bound VALUES (5, 1, 12526, 9215, 11554, 0);
INSERT INTO public.q_row_bound VALUES (5, 2, 10737, 7469, 10683, 0);
INSERT INTO public.q_row_bound VALUES (5, 3, 12483, 9215, 11457, 0);
INSERT INTO public.q_row_bound VALUES (5, 4, 6626, 4085, 6446, 0);
INSERT INTO public.q_row_bound VALUES (5, 5, 5819, 3311, 5809, 0);
INSERT INTO public.q_row_bound VALUES (5, 6, 6593, 4085, 6403, 0);
INSERT INTO public.q_row_bound VALUES (5, 7, 11756, 9215, 10604, 0);
INSERT INTO public.q_row_bound VALUES (5, 8, 9977, 7469, 9913, 0);
INSERT INTO public.q_row_bound VALUES (5, 9, 11723, 9215, 10507, 0);
INSERT INTO public.q_run VALUES (8, '142fabb8-1202-8a6c-3112-1db7b49f9536', '0.2.0', 'auto', NULL, NULL, NULL, NULL, 0, 1, 0, NULL, 60, NULL, NULL, '1', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (9, '19397550-ff41-4c02-814d-a91e14b1658f', '0.2.0', 'dl2', 'scip', 'lp', 'optimized', 'single', 0, NULL, 0, NULL, 60, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (10, 'f599d06c-b34a-4a38-3d5e-25152e464885', '0.2.0', 'r-pl2', NULL, 'lp', 'optimized', NULL, NULL, NULL, NULL, NULL, 60, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (11, '9fa8e80c-f393-97b2-5c49-6876de252991', '0.2.0', 'auto', NULL, NULL, NULL, NULL, 0, 1, 0, NULL, 60, NULL, NULL, '1', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (12, 'fef0bea0-df66-7a35-b379-bf3289122ac5', '0.2.0', 'dl2', 'scip', 'lp', 'optimized', 'single', 0, NULL, 0, NULL, 60, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (13, '254fcd35-a33a-df9e-a9ee-436453a0f40c', '0.2.0', 'r-pl2', NULL, 'lp', 'optimized', NULL, NULL, NULL, NULL, NULL, 60, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (15, '6be03e85-4ecb-65b2-bf56-34153bd7492f', '0.2.0', 'auto', NULL, NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, '1', 3, 'crews.sol', '0', NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (17, '32301cb1-21a7-2028-6792-2854b00b0233', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "1"}', NULL, NULL);
INSERT INTO public.q_run VALUES (18, '3e3d1563-8323-db5c-fac2-6d3d9fad0d2f', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "20"}', NULL, NULL);
INSERT INTO public.q_run VALUES (19, '1c98a934-9728-5144-e769-fe57de74e7e3', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "1"}', NULL, NULL);
INSERT INTO public.q_run VALUES (20, 'b6f60176-25bc-2bbf-ff55-230e330200b6', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "20"}', NULL, NULL);
INSERT INTO public.q_run VALUES (21, 'bf71d0e9-3905-0e4d-570b-522b40448322', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "1"}', NULL, NULL);
INSERT INTO public.q_run VALUES (22, '765430a7-f691-1c00-9a4c-be577938a5f4', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "20"}', NULL, NULL);
INSERT INTO public.q_run VALUES (23, '8c893328-03ce-19a4-18b8-161892efc844', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "1"}', NULL, NULL);
INSERT INTO public.q_run VALUES (24, '759e539f-56a9-37b9-ce60-79de9ee55b7c', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "20"}', NULL, NULL);
INSERT INTO public.q_run VALUES (25, 'f37764d7-616b-bfd3-fec0-bdb9ce55b454', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "1"}', NULL, NULL);
INSERT INTO public.q_run VALUES (26, '088930f2-82dd-66f8-0ebd-ffe4b78d3921', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "20"}', NULL, NULL);
INSERT INTO public.q_run VALUES (27, '6a5631cf-8de7-7fc3-8699-78d7d12d9c9e', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "1"}', NULL, NULL);
INSERT INTO public.q_run VALUES (28, '9e626b8d-d863-3f2b-4c04-2d5dc14723e8', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "20"}', NULL, NULL);
INSERT INTO public.q_run VALUES (29, '204d50a7-da39-1b2d-07ca-92821bea3b98', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "1"}', NULL, NULL);
INSERT INTO public.q_run VALUES (30, '992f99a4-428f-8b0f-2abd-77cb2c40ff8a', '0.2.0', 'standard', 'highs', NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"mip_pool_age_limit": "20"}', NULL, NULL);
INSERT INTO public.q_run VALUES (34, '161033ca-cdf0-d584-97c0-623b721fb221', '0.2.0', 'pl1', 'highs', 'box', 'symmetric', NULL, 0, 1, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (36, '0485dd24-811d-8071-9dde-a21efacbc6f7', '0.2.0', 'auto', NULL, NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, 'all', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (54, 'bb454c03-c2c2-2519-55fe-52d40a373120', '0.2.0', 'auto', NULL, NULL, NULL, NULL, 0, 1, 0, NULL, 60, 8000000000, NULL, '1', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (55, 'cd61f1f5-6e4b-3c4b-cdb6-11ea07cd01f8', '0.2.0', 'auto', NULL, NULL, NULL, NULL, 1, 1, 0, NULL, 60, NULL, NULL, '1', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (56, '8e979bf2-a77d-597a-b70c-0d6687b15467', '0.2.0', 'auto', NULL, NULL, NULL, NULL, 1, 1, 0, NULL, 60, 8000000000, NULL, '1', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (57, '4eb5f273-5990-91c4-464f-295ede697c9c', '0.2.0', 'pl2', 'scip', 'lp', 'optimized', NULL, 0, NULL, 0, NULL, 60, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (58, 'e6f474b9-bda4-c3a7-e13e-8b3c70902128', '0.2.0', 'pl2', 'scip', 'lp', 'optimized', NULL, 0, NULL, 0, NULL, 60, 8000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (59, '43d1dda7-9940-d4fa-663d-e039dde1ed83', '0.2.0', 'pl2', 'scip', 'lp', 'optimized', NULL, 1, NULL, 0, NULL, 60, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (60, '1e84bd70-5710-55ff-9232-c2640fafbe67', '0.2.0', 'pl2', 'scip', 'lp', 'optimized', NULL, 1, NULL, 0, NULL, 60, 8000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (61, 'bfe402ed-f62a-e2d5-9c7c-bca6b18b47f9', '0.2.0', 'auto', NULL, NULL, NULL, NULL, 0, 1, 0, NULL, 60, 8000000000, NULL, '1', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (62, 'ee44afc5-1d23-9444-9337-9e73511aaf1c', '0.2.0', 'auto', NULL, NULL, NULL, NULL, 1, 1, 0, NULL, 60, NULL, NULL, '1', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (63, '2b4b6fc9-6726-4571-6e62-12940693444d', '0.2.0', 'auto', NULL, NULL, NULL, NULL, 1, 1, 0, NULL, 60, 8000000000, NULL, '1', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (64, 'ea250b5b-e62d-4ffc-5977-e50148e371b7', '0.2.0', 'pl2', 'scip', 'lp', 'optimized', NULL, 0, NULL, 0, NULL, 60, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (65, '49cc3950-ed68-3df9-de12-965ff4911030', '0.2.0', 'pl2', 'scip', 'lp', 'optimized', NULL, 0, NULL, 0, NULL, 60, 8000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (66, '2cd8fe93-d6b3-1a10-1ac1-823d29f09937', '0.2.0', 'pl2', 'scip', 'lp', 'optimized', NULL, 1, NULL, 0, NULL, 60, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (67, '0857f83d-e250-eded-294f-68ab8b24fc8b', '0.2.0', 'pl2', 'scip', 'lp', 'optimized', NULL, 1, NULL, 0, NULL, 60, 8000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.q_run VALUES (69, '893b0ddb-e7e6-ebee-4006-7f108daee90f', '0.2.0', 'auto', NULL, NULL, NULL, NULL, 0, 1, 0, NULL, NULL, NULL, NULL, '1', 4, 'crews.sol', '0', NULL, NULL, NULL);
INSERT INTO public.q_runner_up VALUES (15, 2, 11, 'a', NULL, '{"n":3,"a":1,"b":0}');
INSERT INTO public.q_runner_up VALUES (15, 3, 10, 'a b', NULL, '{"n":2,"a":1,"b":1}');
INSERT INTO public.q_slice VALUES (37, 36, '\x0b56000080aaaaaaeaff74e7b3b883aaa89aaab91e0dc01dc04feee07e34b08301b8ba9902a88b3a289881838381c106dc36b086230f401b0e3760cea04e379c654a121130a5fc29351ef2f8cbb18270fb4641e837dcc76546e835b7ca90519e0d79d71ae2c6a966207465951782d6d65b4578ce638d08eaa8f4a9f5ceb2356c98bdb50de1b14a572e1ef78170c9a554045ce59d242d7fd054bdb00f', 1, 0.019876424323227445, 114740, 114740, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (38, 36, '\x0b85000080aaaaaaeaff74e7b3b8832c6a6a2e7a340077003fb983fbd1c10f06e0eaee0660aeea60e0060e0e0ea6935b92f2db72381ef0c4398519866cb29700389ffeb12d8fa164243c86f155a7bc1afbef9827100eef5c902e7f1cfbcf13e922ba6123e3568ddab8317255b912ba3a971b9248f42610cecf7eca48bc66760badb8486c4c5d2d104e73e9ea7c925ae845cbc2ea50d1e02edc2807d528a1758eeeea395a58ae84dd58eb84847db90f65f8fc308db9e132', 2, 0.019867613780119933, 116634, 116634, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (39, 36, '\x0b87000080aaaaaaeaff74e7b3b88388a8aaa9a91e0dc01dc04feee07e34f08301b8ba990198ab3a189881838381e9e416a45e5b4cd1f18061c2398519063bc49e03cddf0da7dc8f3921a21fa74f99d361ea7e539a41b87e53466c37dcba65406c456b3664d8ab215fd586c45b314f4253d6fc421415a74a780cdd9c10f9c8cc21d495775e444d10318e705f7353d6ec28773a09b58ae38029b6cad85d82e5c05e43ed2aae8cf5b8746efb93709e4a991171c9ef318fcb1f53991bec03', 2, 0.002939583009799748, 120420, 120420, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (40, 36, '\x0b53000080aaaaaaeaff74e7b3b881aaa8abaab91e0dc01dc04feee07e34b08301b8ba9902a88b3a289881838381c106dc343087230f401b0e3760cea0ee369c654a121130a5fc29351ef2f8cbb18270fb4641e837dcc76546e835b7ca90519e0d79edf540e8ca2a2f04ad0d5b4b78ce638d08aa51cc47e79c3527dd3acbd63ac26395ae5cbcba7d205c7229150157792749cb1f34552fec03', 1, 0.022466653918652556, 113255, 113256, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (41, 36, '\x0b80000080aaaaaaeaff74e7b3b883aea2cbd100dc01fce40eee47033f1880ab9b2980baaa838119383818984e2e4bb5165b743c8611e71466186c8c794661f46ec3a98eb926448cb97cda9c0e65f895348370fda68ad86fb80dcb84d84be585262d9cd2c46cc393d0b5b5be10a5646399f0988639218aa3105e06eb9dd2465bcf4630e1bed6ae29ca9dd6a3b652694cd9a0705bf0cc2c596aa38c0b0e9fca717f12cea5b5191197face352f7fd009991bec03', 2, 0.01806248847783438, 115926, 115926, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (42, 36, '\x8b80000080aaaaaaeaff74e7b3b883a8a8aae972340077003fb983fbd1c00f06e0ea6606a0aeea6060060e0e06a6935b92fa97cbf1788c38a730c36007ac33a0771b4e65984a42c430e54f9dd321f7bf9c6610aedf5410bb0db77e19113b259e356976a2c970084f425bd7f24254ca49a3088fb19f13221f991b76d63a315e19c55a34e1be96b65ed2b293bd6adb680b8835b08b12e75d302e88f1ca5bd2e395cdfe249c73ad33222ee53d9569f9631a73c37d', 2, 0.012288360429335142, 117203, 117204, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (43, 36, '\x0b50000080aaaaaaeaff74e7b3b883a81a989a891e0dc01dc04feee07e34b0830198ba9902a88b3a289881838381c106dc303884230f401b0e3760cea0be765c748e1ae031c7f4c9259cd2f84ba18070ff0685ef773cc67581ef8d6db9222b4e64207479d309de1896c6125ecb58023c9f59d835220d57756d595c4b786edae54da787c763205c53ce051e377d478deb1f34552f1c03', 1, 0.09067997035520968, 110972, 110972, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (44, 36, '\x0b50000080aaaaaaeaff74e7b3b883aaa89bba9a1e0dc01dc04feee07e34b0830298ba9902a88b3a289881838381c106dc303884230f401b0e3760cea0be365c644a12e131a5fc29351e72f8e55841b87fa3c0f71b1e6199e17bcd4e196267cfcd40e8ca2a23bcd67c528ef09a438df0eaa8ac616dd859cdad6e981de1b94a5756191f1ef78170cda55478dce49d242d7fd054bdb00f', 1, 0.06321328612915228, 112408, 112408, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (45, 36, '\x0b50000080aaaaaaeaff74e7b3b883a8a9abab991e0dc01dc04feee07e34b0830298ba9902a88b3a289882838381c106dc303884230f401b0e3760cea0be365c648e12e030c7f4c9251c92ffa55040b87f83c00d1b1e7e5de006d5b4ac492b7bb223a1cf552638a5746399f05a7c09707c64c36cecd9b646b33246778467953e57991e1ef791704d391738dce41d25ae7fd054bdb00f', 1, 0.05005767853015539, 113270, 113270, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (46, 36, '\x0b50000080aaaaaaeaff74e7b3b88388aab9999b1e0dc01dc04feee07e34b0830298ba9902a88b3a2898818383818143ae2d7039861c006518dc803983fada70d1296a80c314d327977048fe974201e1fe0d0ad76f78f86586ebc59cd99265233210babcea082752d7b5105eb32f018e8f2c0d9bc656cc625ae6ea4478aedae555c78757b30f846bcab9c0e1a6efa871f983a6ea857d', 1, 0.01702734001290045, 116661, 116662, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (47, 36, '\x0b7b000080aaaaaaeaff74e7b3b883aa8899aa9a1e0dc01dc04feee07e34f08301b8ba9902a8ab3a289881838381e9e416a5da733a1ec388730a338cb1c13843ad471b4e798a39c0638ae9536a38a4f1974205e1fa0d197ed8701b97197ed0ec94906896f649e8cb9a5ff09a95339af098c71ae0d551296e8c587696752b8d3496705f737fe2c53b3d4e9ab9ed44290b56712296c5881861e93a785696f727e19c4aa9f0b8e477cc71f9636a73c37d', 2, 0.006297452355166746, 120071, 120072, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (48, 36, '\x0b4d000080aaaaaaeaff74e7b3ba83aa8a3998a91c0dc01dc04eeee07e34b0830298ba9902a88b3a28988283838181436e6d81c331e40028c3e006cc19d4cb8eab2c5102184b4c9f5cc229f95f0a050af76f10f0b8e3e1b7153c9a86c84d0a7dae32838d76d4760aafd59700d6674bc636ad25b2ad36aebb90c2b34a9fabcc0f6fc7a4704b39173006794789db1f53f5c231', 1, 0.23124723327019853, 109378, 109378, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (49, 36, '\x0b4d000080aaaaaaeaff74e7b3ba83aababaa9aa1c0dc01dc04feee07e34b0830298ba9902a88b3a28988283838181436e6d81c331e40028c3e006cc19d4cb860bcf89230873ca9f52e321875f8e1502f76f64d0b0e111d6053428adbd1a05fad2780229e9ddc909bc965023481eb574d6796b8cf5f6ac95e9049e8dfbd2787a78db47816b2ea58270e377e2b4fe31552fec03', 1, 0.20878974479752146, 109838, 109838, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (50, 36, '\x8b4c000080aaaaaaeaff74e7b3b8838aa9a9839a1c0dc01dc04feee07e34b08301b8ba9902a88b3a289882838381c106dc343087230f401b0e3760cea02e369c758e1a209863fae4120e69faa55040b87d8342860df7695d20035bcb6e24f4b9ea0bc26c8c6b09cf652a01628edc79df78dbb49e4f9d63477854ed733d78dc47c225e55c20b8ea3b6a5cffa0a97a611f', 1, 0.1988283248169515, 110054, 110054, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (51, 36, '\x0b4d000080aaaaaaeaff74e7b3ba83a9aaabbaa91c0dc01dc04eee607e34b0830298ba9902a88b3a28988283838181436e2d7039861c006518dc8039837ad971e32572006189e9934b3825ff4ba140e0f10d0c1a773cfdb6824669b4d59340972bcf2029adb35ae0b5fa1240cdb951d669639c6d55ebaeca6881a172972bcf0f8f976312b8a79c0b083dbf23c7ed8fa97ae118', 1, 0.02693559682897253, 116963, 116964, NULL, 0, 0, 0, 0);
INSERT INTO public.q_slice VALUES (52, 36, '\x8b9d000080aaaaaaeaff74e7b3ba8388a8e87a740077003fb983fbd1c00f06e0eaee0660aeea6060060e0e0e66cbbba04df5639e84e16398f09cc20c636c30ceb074cb1ffbfa1c6a41c67318df6d2a9bb1ff8e6582c1e9532a72f7c7b99f5fc81dbb18dccd60d7967a4766112f6c707df55341a62d115b5216c7296952b536185c96ba6b4b4729abd93ca9d131206b647a49de93725421f2ce27c79035c2b451825b9c5220d80676429193584b2c364ee2abccd69bc1616c6d42c6b13e863acc3fbccaffe2eb', 3, 0.011422248964802241, 119970, 119970, NULL, 0, 0, 0, 0);
INSERT INTO public.q_sweep VALUES (68, 'unranked', 0, 'instances: [crews.lp]
grid: { solutions: 4, start: crews.sol }
', false, false, 1, 0, 0, 0, 0, '2030-01-01 00:00:00+00', '2030-01-01 00:00:00+00', 0, '{/sweeps/unranked.yaml}', '{}');
INSERT INTO public.q_sweep VALUES (14, 'ranked', 0, 'instances: [crews.lp]
grid: { solutions: 3, start: crews.sol }
', false, false, 1, 1, 0, 0, 0.5, '2030-01-01 00:00:00+00', '2030-01-01 00:00:00+00', 0, '{/sweeps/ranked.yaml}', '{}');
INSERT INTO public.q_sweep VALUES (1, 'finished', 0, 'instances:
- plant.lp
- generate: { family: qap, n: 3 }
known: known.solu
grid: { method: [auto, dl2, r-pl2], split: optimized, time-limit: 1m }
', false, false, 6, 6, 0, 0, 3, '2030-01-01 00:00:00+00', '2030-01-01 00:00:00+00', 0, '{/sweeps/finished.yaml}', '{}');
INSERT INTO public.q_sweep VALUES (16, 'raced', 0, 'instances:
- generate: { family: qubo, n: 4, seed: 1..7 }
race: true
grid: { method: standard, backend: highs, params: { mip_pool_age_limit: [1, 20] } }
', false, false, 14, 14, 0, 0, 147, '2030-01-01 00:00:00+00', '2030-01-01 00:00:00+00', 0, '{/sweeps/raced.yaml}', '{}');
INSERT INTO public.q_sweep VALUES (31, 'cancelled', 0, 'instances:
- generate: { family: maxcut, n: 5, seed: 3 }
grid: { method: pl1, backend: highs, relaxation: box }
', false, true, 1, 0, 0, 1, 0, '2030-01-01 00:00:00+00', '2030-01-01 00:00:00+00', 0, '{/sweeps/cancelled.yaml}', '{}');
INSERT INTO public.q_sweep VALUES (35, 'spread', 1, 'instances:
- generate: { family: qap, n: 8 }
priority: 1
grid: { spread: all }
', false, false, 1, 0, 0, 0, 0, '2030-01-01 00:00:00+00', '2030-01-01 00:00:00+00', 0, '{/sweeps/spread.yaml}', '{}');
INSERT INTO public.q_sweep VALUES (53, 'unfinished', 2, 'instances:
- plant.lp
- generate: { family: qap, n: 3 }
priority: 2
grid: { method: [auto, pl2], split: optimized, time-limit: 1m, seed: 0..1, memory-limit: [none, 8GB] }
', false, false, 16, 2, 0, 0, 1, '2030-01-01 00:00:00+00', '2030-01-01 00:00:00+00', 0, '{/sweeps/unfinished.yaml}', '{}');
INSERT INTO public.q_sweep_instance VALUES (1, '73f8d1084a09dd7d7d795946ac955da5', 'plant', 'best-known', 7.5, 0.05, false, '/sweeps/plant.lp', NULL);
INSERT INTO public.q_sweep_instance VALUES (1, '55acdc14a691d7f1f74fdd950e3a1bb1', 'qap-n3-d1-s0', 'optimal', 1, 0, false, NULL, NULL);
INSERT INTO public.q_sweep_instance VALUES (14, '04f8cee9fa137db4130ff86efadd35ce', 'crews', NULL, NULL, 0, false, '/sweeps/crews.lp', NULL);
INSERT INTO public.q_sweep_instance VALUES (16, '9f01a005d81674722c094c5f4ed23887', 'qubo-n4-d0.5-s2', NULL, NULL, 0, false, NULL, 1);
INSERT INTO public.q_sweep_instance VALUES (16, '5a65121228dab484c753ad3e2dbb1e9f', 'qubo-n4-d0.5-s6', NULL, NULL, 0, false, NULL, 2);
INSERT INTO public.q_sweep_instance VALUES (16, 'a2cbc4ce2325cca13b06c20e5cd84bb7', 'qubo-n4-d0.5-s5', NULL, NULL, 0, false, NULL, 3);
INSERT INTO public.q_sweep_instance VALUES (16, '30983f24a12cf31060bd5817dd1ac12f', 'qubo-n4-d0.5-s4', NULL, NULL, 0, false, NULL, 4);
INSERT INTO public.q_sweep_instance VALUES (16, 'dcee5f980a74ced6313a812f4ea9ae72', 'qubo-n4-d0.5-s1', NULL, NULL, 0, false, NULL, 5);
INSERT INTO public.q_sweep_instance VALUES (16, '1268059b15380428e1e77271bbc41b7b', 'qubo-n4-d0.5-s3', NULL, NULL, 0, false, NULL, 6);
INSERT INTO public.q_sweep_instance VALUES (16, '4f1ceb36773a7e41738c00491f156131', 'qubo-n4-d0.5-s7', NULL, NULL, 0, false, NULL, 7);
INSERT INTO public.q_sweep_instance VALUES (31, '08c8e0c562188a8b1aa8901f08c97660', 'maxcut-n5-d0.5-s3', NULL, NULL, 0, false, NULL, NULL);
INSERT INTO public.q_sweep_instance VALUES (35, '505a2747a459a729bb56da3be7962e1e', 'qap-n8-d1-s0', NULL, NULL, 0, false, NULL, NULL);
INSERT INTO public.q_sweep_instance VALUES (53, '73f8d1084a09dd7d7d795946ac955da5', 'plant', NULL, NULL, 0, false, '/sweeps/plant.lp', NULL);
INSERT INTO public.q_sweep_instance VALUES (53, '55acdc14a691d7f1f74fdd950e3a1bb1', 'qap-n3-d1-s0', NULL, NULL, 0, false, NULL, NULL);
INSERT INTO public.q_sweep_instance VALUES (68, '04f8cee9fa137db4130ff86efadd35ce', 'crews', NULL, NULL, 0, false, '/sweeps/crews.lp', NULL);
INSERT INTO public.q_sweep_run VALUES (1, 8, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (1, 9, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (1, 10, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (1, 11, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (1, 12, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (1, 13, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (14, 15, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (16, 17, 0, false, 1);
INSERT INTO public.q_sweep_run VALUES (16, 18, 0, false, 2);
INSERT INTO public.q_sweep_run VALUES (16, 19, 0, false, 1);
INSERT INTO public.q_sweep_run VALUES (16, 20, 0, false, 2);
INSERT INTO public.q_sweep_run VALUES (16, 21, 0, false, 1);
INSERT INTO public.q_sweep_run VALUES (16, 22, 0, false, 2);
INSERT INTO public.q_sweep_run VALUES (16, 23, 0, false, 1);
INSERT INTO public.q_sweep_run VALUES (16, 24, 0, false, 2);
INSERT INTO public.q_sweep_run VALUES (16, 25, 0, false, 1);
INSERT INTO public.q_sweep_run VALUES (16, 26, 0, false, 2);
INSERT INTO public.q_sweep_run VALUES (16, 27, 0, false, 1);
INSERT INTO public.q_sweep_run VALUES (16, 28, 0, false, 2);
INSERT INTO public.q_sweep_run VALUES (16, 29, 0, false, 1);
INSERT INTO public.q_sweep_run VALUES (16, 30, 0, false, 2);
INSERT INTO public.q_sweep_run VALUES (31, 34, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (35, 36, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 54, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 55, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 56, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 57, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 58, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 59, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 60, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 61, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 62, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 63, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 64, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 65, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 66, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 67, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 8, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (53, 11, 0, false, NULL);
INSERT INTO public.q_sweep_run VALUES (68, 69, 0, false, NULL);
INSERT INTO public.q_task VALUES (3, 'split', 'done', 1, -9223372036854775805, '73f8d1084a09dd7d7d795946ac955da5', 2, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (6, 'split', 'done', 1, -9223372036854775802, '55acdc14a691d7f1f74fdd950e3a1bb1', 5, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (8, 'run', 'done', 1, 8, '73f8d1084a09dd7d7d795946ac955da5', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (11, 'run', 'done', 1, 11, '55acdc14a691d7f1f74fdd950e3a1bb1', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (15, 'run', 'done', 14, 15, '04f8cee9fa137db4130ff86efadd35ce', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (4, 'bounds', 'done', 1, -9223372036854775804, '73f8d1084a09dd7d7d795946ac955da5', 2, 0, 3, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (7, 'bounds', 'done', 1, -9223372036854775801, '55acdc14a691d7f1f74fdd950e3a1bb1', 5, 0, 9, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (9, 'run', 'done', 1, 9, '73f8d1084a09dd7d7d795946ac955da5', 2, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (10, 'run', 'done', 1, 10, '73f8d1084a09dd7d7d795946ac955da5', 2, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (12, 'run', 'done', 1, 12, '55acdc14a691d7f1f74fdd950e3a1bb1', 5, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (13, 'run', 'done', 1, 13, '55acdc14a691d7f1f74fdd950e3a1bb1', 5, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (17, 'run', 'done', 16, 17, '9f01a005d81674722c094c5f4ed23887', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (18, 'run', 'done', 16, 18, '9f01a005d81674722c094c5f4ed23887', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (19, 'run', 'done', 16, 19, '5a65121228dab484c753ad3e2dbb1e9f', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (20, 'run', 'done', 16, 20, '5a65121228dab484c753ad3e2dbb1e9f', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (21, 'run', 'done', 16, 21, 'a2cbc4ce2325cca13b06c20e5cd84bb7', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (22, 'run', 'done', 16, 22, 'a2cbc4ce2325cca13b06c20e5cd84bb7', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (23, 'run', 'done', 16, 23, '30983f24a12cf31060bd5817dd1ac12f', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (24, 'run', 'done', 16, 24, '30983f24a12cf31060bd5817dd1ac12f', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (25, 'run', 'done', 16, 25, 'dcee5f980a74ced6313a812f4ea9ae72', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (26, 'run', 'done', 16, 26, 'dcee5f980a74ced6313a812f4ea9ae72', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (27, 'run', 'done', 16, 27, '1268059b15380428e1e77271bbc41b7b', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (28, 'run', 'done', 16, 28, '1268059b15380428e1e77271bbc41b7b', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (29, 'run', 'done', 16, 29, '4f1ceb36773a7e41738c00491f156131', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (30, 'run', 'done', 16, 30, '4f1ceb36773a7e41738c00491f156131', NULL, 0, 0, 1, 0, 1, 0, false, NULL, 'drain', 1, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (34, 'run', 'cancelled', 31, 34, '08c8e0c562188a8b1aa8901f08c97660', 32, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (33, 'bounds', 'cancelled', 31, -9223372036854775775, '08c8e0c562188a8b1aa8901f08c97660', 32, 0, 5, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, '2030-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.q_task VALUES (36, 'run', 'running', 35, 36, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 1, 1, false, '9000-01-01 00:00:00+00', '(spread)', 1, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (37, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (38, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (39, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (40, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (41, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (42, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (43, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (44, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (45, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (46, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (47, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (48, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (49, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (50, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (51, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (52, 'slice', 'queued', 35, 9223372036854775807, '505a2747a459a729bb56da3be7962e1e', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (54, 'run', 'queued', 53, 54, '73f8d1084a09dd7d7d795946ac955da5', NULL, 0, 0, 1, 8000000000, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (55, 'run', 'queued', 53, 55, '73f8d1084a09dd7d7d795946ac955da5', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (56, 'run', 'queued', 53, 56, '73f8d1084a09dd7d7d795946ac955da5', NULL, 0, 0, 1, 8000000000, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (57, 'run', 'queued', 53, 57, '73f8d1084a09dd7d7d795946ac955da5', 2, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (58, 'run', 'queued', 53, 58, '73f8d1084a09dd7d7d795946ac955da5', 2, 0, 0, 1, 8000000000, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (59, 'run', 'queued', 53, 59, '73f8d1084a09dd7d7d795946ac955da5', 2, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (60, 'run', 'queued', 53, 60, '73f8d1084a09dd7d7d795946ac955da5', 2, 0, 0, 1, 8000000000, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (61, 'run', 'queued', 53, 61, '55acdc14a691d7f1f74fdd950e3a1bb1', NULL, 0, 0, 1, 8000000000, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (62, 'run', 'queued', 53, 62, '55acdc14a691d7f1f74fdd950e3a1bb1', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (63, 'run', 'queued', 53, 63, '55acdc14a691d7f1f74fdd950e3a1bb1', NULL, 0, 0, 1, 8000000000, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (64, 'run', 'queued', 53, 64, '55acdc14a691d7f1f74fdd950e3a1bb1', 5, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (65, 'run', 'queued', 53, 65, '55acdc14a691d7f1f74fdd950e3a1bb1', 5, 0, 0, 1, 8000000000, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (66, 'run', 'queued', 53, 66, '55acdc14a691d7f1f74fdd950e3a1bb1', 5, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (67, 'run', 'queued', 53, 67, '55acdc14a691d7f1f74fdd950e3a1bb1', 5, 0, 0, 1, 8000000000, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_task VALUES (69, 'run', 'queued', 68, 69, '04f8cee9fa137db4130ff86efadd35ce', NULL, 0, 0, 1, 0, 0, 0, false, NULL, NULL, 0, 0, NULL, NULL, 0, NULL);
INSERT INTO public.q_trace VALUES (15, 1, 0.125, 0, NULL, NULL);
INSERT INTO public.q_trace VALUES (15, 2, 0.5, 0, 12, 12);
INSERT INTO public.q_trace VALUES (8, 1, 0.125, 0, NULL, NULL);
INSERT INTO public.q_trace VALUES (8, 2, 0.5, 0, 8.5, 8.5);
INSERT INTO public.q_trace VALUES (11, 1, 0.125, 0, NULL, 27636);
INSERT INTO public.q_trace VALUES (11, 2, 0.5, 0, 27636, 27636);
INSERT INTO public.q_trace VALUES (9, 1, 0.125, 0, NULL, 9.34375);
INSERT INTO public.q_trace VALUES (9, 2, 0.5, 2, 8.5, 8.5);
INSERT INTO public.q_trace VALUES (10, 1, 0.125, 0, NULL, 8.5);
INSERT INTO public.q_trace VALUES (10, 2, 0.5, 0, NULL, 8.5);
INSERT INTO public.q_trace VALUES (12, 1, 0.125, 0, NULL, 27636);
INSERT INTO public.q_trace VALUES (12, 2, 0.5, 1, 27636, 27636);
INSERT INTO public.q_trace VALUES (13, 1, 0.125, 0, NULL, 27636);
INSERT INTO public.q_trace VALUES (13, 2, 0.5, 0, NULL, 27636);
INSERT INTO public.q_worker VALUES ('drain', '0.2.0', 100, 100, 68719476736, 'test CPU', '2030-01-01 00:00:00+00', '2030-01-01 00:01:00+00', false, NULL, '{}');
INSERT INTO public.q_worker VALUES ('lead', '0.2.0', 100, 100, 68719476736, 'test CPU', '2030-01-01 00:00:00+00', '2030-01-01 00:01:00+00', false, NULL, '{}');
INSERT INTO public.q_worker VALUES ('unlucky', '0.2.0', 100, 100, 68719476736, 'test CPU', '2030-01-01 00:00:00+00', '2030-01-01 00:01:00+00', false, NULL, '{}');
INSERT INTO public.q_worker VALUES ('silent', '0.2.0', 100, 100, 68719476736, 'test CPU', '2030-01-01 00:00:00+00', '2030-01-01 00:01:00+00', false, NULL, '{}');
ALTER TABLE ONLY public.q_bound_set
    ADD CONSTRAINT pk_q_bound_set PRIMARY KEY (id);
ALTER TABLE ONLY public.q_chunk
    ADD CONSTRAINT pk_q_chunk PRIMARY KEY (hash, number);
ALTER TABLE ONLY public.q_entrant
    ADD CONSTRAINT pk_q_entrant PRIMARY KEY (sweep_id, number);
ALTER TABLE ONLY public.q_instance
    ADD CONSTRAINT pk_q_instance PRIMARY KEY (id);
ALTER TABLE ONLY public.q_meta
    ADD CONSTRAINT pk_q_meta PRIMARY KEY (id);
ALTER TABLE ONLY public.q_migration
    ADD CONSTRAINT pk_q_migration PRIMARY KEY (migration_id);
ALTER TABLE ONLY public.q_part
    ADD CONSTRAINT pk_q_part PRIMARY KEY (message, number);
ALTER TABLE ONLY public.q_progress
    ADD CONSTRAINT pk_q_progress PRIMARY KEY (run_id);
ALTER TABLE ONLY public.q_race
    ADD CONSTRAINT pk_q_race PRIMARY KEY (sweep_id);
ALTER TABLE ONLY public.q_result
    ADD CONSTRAINT pk_q_result PRIMARY KEY (run_id);
ALTER TABLE ONLY public.q_row_bound
    ADD CONSTRAINT pk_q_row_bound PRIMARY KEY (bound_set_id, i);
ALTER TABLE ONLY public.q_run
    ADD CONSTRAINT pk_q_run PRIMARY KEY (id);
ALTER TABLE ONLY public.q_runner_up
    ADD CONSTRAINT pk_q_runner_up PRIMARY KEY (run_id, rank);
ALTER TABLE ONLY public.q_slice
    ADD CONSTRAINT pk_q_slice PRIMARY KEY (id);
ALTER TABLE ONLY public.q_sweep
    ADD CONSTRAINT pk_q_sweep PRIMARY KEY (id);
ALTER TABLE ONLY public.q_sweep_instance
    ADD CONSTRAINT pk_q_sweep_instance PRIMARY KEY (sweep_id, instance_id);
ALTER TABLE ONLY public.q_sweep_run
    ADD CONSTRAINT pk_q_sweep_run PRIMARY KEY (sweep_id, run_id);
ALTER TABLE ONLY public.q_task
    ADD CONSTRAINT pk_q_task PRIMARY KEY (id);
ALTER TABLE ONLY public.q_trace
    ADD CONSTRAINT pk_q_trace PRIMARY KEY (run_id, step);
ALTER TABLE ONLY public.q_worker
    ADD CONSTRAINT pk_q_worker PRIMARY KEY (id);
CREATE INDEX ix_q_bound_set_instance_id ON public.q_bound_set USING btree (instance_id);
CREATE INDEX ix_q_progress_lineage ON public.q_progress USING btree (lineage);
CREATE INDEX ix_q_result_seconds ON public.q_result USING btree (seconds);
CREATE INDEX ix_q_run_identity ON public.q_run USING btree (identity);
CREATE INDEX ix_q_slice_run_id_bound ON public.q_slice USING btree (run_id, bound);
CREATE INDEX ix_q_sweep_instance_instance_id ON public.q_sweep_instance USING btree (instance_id);
CREATE INDEX ix_q_sweep_instance_sweep_id_turn ON public.q_sweep_instance USING btree (sweep_id, turn) WHERE (turn IS NOT NULL);
CREATE UNIQUE INDEX ix_q_sweep_name ON public.q_sweep USING btree (name);
CREATE INDEX ix_q_sweep_run_run_id ON public.q_sweep_run USING btree (run_id);
CREATE INDEX ix_q_task_bound_set_id_kind ON public.q_task USING btree (bound_set_id, kind) WHERE (bound_set_id IS NOT NULL);
CREATE INDEX ix_q_task_finished_at ON public.q_task USING btree (finished_at) WHERE (state = 'failed'::text);
CREATE INDEX ix_q_task_instance_id_id ON public.q_task USING btree (instance_id, id);
CREATE INDEX ix_q_task_sweep_id_position ON public.q_task USING btree (sweep_id, "position") WHERE (state = 'queued'::text);
CREATE INDEX ix_q_task_worker_id ON public.q_task USING btree (worker_id) WHERE (state = 'running'::text);
CREATE INDEX ix_q_worker_alive_until ON public.q_worker USING btree (alive_until);
CREATE OR REPLACE VIEW public.bounds_progress AS
 SELECT s.name AS sweep,
    named.name AS instance,
    b.instance_id,
    b.relaxation,
    b.split,
    COALESCE(b.all_rows, i.variables) AS variables,
    b.rows_done,
    b.running,
    b.waiting_runs,
    b.seconds,
        CASE
            WHEN (b.rows_done > 0) THEN ((b.seconds * ((COALESCE(b.all_rows, i.variables) - b.rows_done))::double precision) / (b.rows_done)::double precision)
            ELSE b.expected_seconds
        END AS seconds_left
   FROM (((( SELECT link.sweep_id,
            pending.instance_id,
            pending.relaxation,
            pending.split,
            pending.seconds,
            pending.expected_seconds,
            count(*) AS waiting_runs,
            ( SELECT COALESCE(sum((part.row_to - part.row_from)), (0)::bigint) AS "coalesce"
                   FROM public.q_task part
                  WHERE ((part.bound_set_id = pending.id) AND (part.kind = 'bounds'::text) AND (part.state = 'done'::text))) AS rows_done,
            ( SELECT max(part.row_to) AS max
                   FROM public.q_task part
                  WHERE ((part.bound_set_id = pending.id) AND (part.kind = 'bounds'::text))) AS all_rows,
            ( SELECT count(*) AS count
                   FROM public.q_task part
                  WHERE ((part.bound_set_id = pending.id) AND (part.kind = ANY (ARRAY['bounds'::text, 'split'::text])) AND (part.state = 'running'::text))) AS running
           FROM ((public.q_bound_set pending
             CROSS JOIN public.q_task t)
             CROSS JOIN public.q_sweep_run link)
          WHERE ((pending.hash IS NULL) AND (t.bound_set_id = pending.id) AND (t.kind = 'run'::text) AND (t.state = 'waiting'::text) AND (link.run_id = t.id))
          GROUP BY link.sweep_id, pending.id) b
     JOIN public.q_sweep s ON ((s.id = b.sweep_id)))
     JOIN public.q_instance i ON ((i.id = b.instance_id)))
     JOIN public.q_sweep_instance named ON (((named.sweep_id = b.sweep_id) AND (named.instance_id = b.instance_id))));
ALTER TABLE ONLY public.q_bound_set
    ADD CONSTRAINT fk_q_bound_set_q_instance_instance_id FOREIGN KEY (instance_id) REFERENCES public.q_instance(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.q_entrant
    ADD CONSTRAINT fk_q_entrant_q_race_sweep_id FOREIGN KEY (sweep_id) REFERENCES public.q_race(sweep_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.q_progress
    ADD CONSTRAINT fk_q_progress_q_run_run_id FOREIGN KEY (run_id) REFERENCES public.q_run(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.q_race
    ADD CONSTRAINT fk_q_race_q_sweep_sweep_id FOREIGN KEY (sweep_id) REFERENCES public.q_sweep(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.q_result
    ADD CONSTRAINT fk_q_result_q_run_run_id FOREIGN KEY (run_id) REFERENCES public.q_run(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.q_row_bound
    ADD CONSTRAINT fk_q_row_bound_q_bound_set_bound_set_id FOREIGN KEY (bound_set_id) REFERENCES public.q_bound_set(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.q_run
    ADD CONSTRAINT fk_q_run_q_task_id FOREIGN KEY (id) REFERENCES public.q_task(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.q_runner_up
    ADD CONSTRAINT fk_q_runner_up_q_result_run_id FOREIGN KEY (run_id) REFERENCES public.q_result(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.q_slice
    ADD CONSTRAINT fk_q_slice_q_task_id FOREIGN KEY (id) REFERENCES public.q_task(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.q_sweep_instance
    ADD CONSTRAINT fk_q_sweep_instance_q_instance_instance_id FOREIGN KEY (instance_id) REFERENCES public.q_instance(id) ON DELETE RESTRICT;
ALTER TABLE ONLY public.q_sweep_instance
    ADD CONSTRAINT fk_q_sweep_instance_q_sweep_sweep_id FOREIGN KEY (sweep_id) REFERENCES public.q_sweep(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.q_sweep_run
    ADD CONSTRAINT fk_q_sweep_run_q_sweep_sweep_id FOREIGN KEY (sweep_id) REFERENCES public.q_sweep(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.q_sweep_run
    ADD CONSTRAINT fk_q_sweep_run_runs_run_id FOREIGN KEY (run_id) REFERENCES public.q_run(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.q_trace
    ADD CONSTRAINT fk_q_trace_q_result_run_id FOREIGN KEY (run_id) REFERENCES public.q_result(run_id) ON DELETE CASCADE;
