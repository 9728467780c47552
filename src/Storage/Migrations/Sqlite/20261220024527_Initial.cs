using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Quadrille.Storage.Migrations.Sqlite
{
    /// <inheritdoc />
    internal sealed partial class Initial : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "q_chunk",
                columns: table => new
                {
                    hash = table.Column<string>(type: "TEXT", nullable: false),
                    number = table.Column<int>(type: "INTEGER", nullable: false),
                    count = table.Column<int>(type: "INTEGER", nullable: false),
                    bytes = table.Column<byte[]>(type: "BLOB", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_chunk", x => new { x.hash, x.number });
                });

            migrationBuilder.CreateTable(
                name: "q_instance",
                columns: table => new
                {
                    id = table.Column<string>(type: "TEXT", nullable: false),
                    name = table.Column<string>(type: "TEXT", nullable: false),
                    sense = table.Column<string>(type: "TEXT", nullable: false),
                    structure = table.Column<string>(type: "TEXT", nullable: false),
                    variables = table.Column<int>(type: "INTEGER", nullable: false),
                    constraints = table.Column<int>(type: "INTEGER", nullable: false),
                    is_integer = table.Column<bool>(type: "INTEGER", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_instance", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "q_meta",
                columns: table => new
                {
                    id = table.Column<int>(type: "INTEGER", nullable: false),
                    database_id = table.Column<Guid>(type: "TEXT", nullable: false),
                    last_id = table.Column<long>(type: "INTEGER", nullable: false),
                    queue_revision = table.Column<long>(type: "INTEGER", nullable: false),
                    withdrawal_revision = table.Column<long>(type: "INTEGER", nullable: false),
                    last_tick = table.Column<DateTime>(type: "TEXT", nullable: true),
                    hearing_since = table.Column<DateTime>(type: "TEXT", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_meta", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "q_sweep",
                columns: table => new
                {
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    name = table.Column<string>(type: "TEXT", nullable: false),
                    priority = table.Column<int>(type: "INTEGER", nullable: false),
                    definition = table.Column<string>(type: "TEXT", nullable: false),
                    is_submitting = table.Column<bool>(type: "INTEGER", nullable: false),
                    is_cancelled = table.Column<bool>(type: "INTEGER", nullable: false),
                    runs = table.Column<long>(type: "INTEGER", nullable: false),
                    done = table.Column<long>(type: "INTEGER", nullable: false),
                    failed = table.Column<long>(type: "INTEGER", nullable: false),
                    cancelled = table.Column<long>(type: "INTEGER", nullable: false),
                    seconds = table.Column<double>(type: "REAL", nullable: false),
                    created_at = table.Column<DateTime>(type: "TEXT", nullable: false),
                    updated_at = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_sweep", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "q_task",
                columns: table => new
                {
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    kind = table.Column<string>(type: "TEXT", nullable: false),
                    state = table.Column<string>(type: "TEXT", nullable: false),
                    sweep_id = table.Column<long>(type: "INTEGER", nullable: false),
                    position = table.Column<long>(type: "INTEGER", nullable: false),
                    instance_id = table.Column<string>(type: "TEXT", nullable: false),
                    bound_set_id = table.Column<long>(type: "INTEGER", nullable: true),
                    row_from = table.Column<int>(type: "INTEGER", nullable: false),
                    row_to = table.Column<int>(type: "INTEGER", nullable: false),
                    threads = table.Column<int>(type: "INTEGER", nullable: false),
                    memory_bytes = table.Column<long>(type: "INTEGER", nullable: false),
                    lease = table.Column<int>(type: "INTEGER", nullable: false),
                    void_through = table.Column<int>(type: "INTEGER", nullable: false),
                    lapsed = table.Column<bool>(type: "INTEGER", nullable: false),
                    lease_until = table.Column<DateTime>(type: "TEXT", nullable: true),
                    worker_id = table.Column<string>(type: "TEXT", nullable: true),
                    attempts = table.Column<int>(type: "INTEGER", nullable: false),
                    strikes = table.Column<int>(type: "INTEGER", nullable: false),
                    error = table.Column<string>(type: "TEXT", nullable: true),
                    finished_at = table.Column<DateTime>(type: "TEXT", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_task", x => x.id);
                    table.CheckConstraint("ck_task_lease", "(state = 'running') = (lease_until IS NOT NULL AND worker_id IS NOT NULL)");
                    table.CheckConstraint("ck_task_state", "state IN ('waiting', 'queued', 'running', 'done', 'failed', 'cancelled')");
                    table.CheckConstraint("ck_task_waiting", "state <> 'waiting' OR bound_set_id IS NOT NULL");
                });

            migrationBuilder.CreateTable(
                name: "q_worker",
                columns: table => new
                {
                    id = table.Column<string>(type: "TEXT", nullable: false),
                    version = table.Column<string>(type: "TEXT", nullable: false),
                    slots = table.Column<int>(type: "INTEGER", nullable: false),
                    cores = table.Column<int>(type: "INTEGER", nullable: false),
                    memory_bytes = table.Column<long>(type: "INTEGER", nullable: false),
                    cpu_model = table.Column<string>(type: "TEXT", nullable: false),
                    last_seen = table.Column<DateTime>(type: "TEXT", nullable: false),
                    alive_until = table.Column<DateTime>(type: "TEXT", nullable: false),
                    has_left = table.Column<bool>(type: "INTEGER", nullable: false),
                    refusal = table.Column<string>(type: "TEXT", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_worker", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "q_bound_set",
                columns: table => new
                {
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    instance_id = table.Column<string>(type: "TEXT", nullable: false),
                    relaxation = table.Column<string>(type: "TEXT", nullable: false),
                    split = table.Column<string>(type: "TEXT", nullable: false),
                    version = table.Column<string>(type: "TEXT", nullable: false),
                    seconds = table.Column<double>(type: "REAL", nullable: false),
                    split_hash = table.Column<string>(type: "TEXT", nullable: true),
                    hash = table.Column<string>(type: "TEXT", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_bound_set", x => x.id);
                    table.ForeignKey(
                        name: "fk_q_bound_set_q_instance_instance_id",
                        column: x => x.instance_id,
                        principalTable: "q_instance",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "q_sweep_instance",
                columns: table => new
                {
                    sweep_id = table.Column<long>(type: "INTEGER", nullable: false),
                    instance_id = table.Column<string>(type: "TEXT", nullable: false),
                    name = table.Column<string>(type: "TEXT", nullable: false),
                    known_status = table.Column<string>(type: "TEXT", nullable: true),
                    known_value = table.Column<double>(type: "REAL", nullable: true),
                    known_tolerance = table.Column<double>(type: "REAL", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_sweep_instance", x => new { x.sweep_id, x.instance_id });
                    table.ForeignKey(
                        name: "fk_q_sweep_instance_q_instance_instance_id",
                        column: x => x.instance_id,
                        principalTable: "q_instance",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Restrict);
                    table.ForeignKey(
                        name: "fk_q_sweep_instance_q_sweep_sweep_id",
                        column: x => x.sweep_id,
                        principalTable: "q_sweep",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "q_run",
                columns: table => new
                {
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    identity = table.Column<Guid>(type: "TEXT", nullable: false),
                    version = table.Column<string>(type: "TEXT", nullable: false),
                    method = table.Column<string>(type: "TEXT", nullable: false),
                    backend = table.Column<string>(type: "TEXT", nullable: true),
                    relaxation = table.Column<string>(type: "TEXT", nullable: true),
                    split = table.Column<string>(type: "TEXT", nullable: true),
                    cuts = table.Column<string>(type: "TEXT", nullable: true),
                    seed = table.Column<int>(type: "INTEGER", nullable: true),
                    threads = table.Column<int>(type: "INTEGER", nullable: true),
                    gap_limit = table.Column<double>(type: "REAL", nullable: true),
                    target = table.Column<double>(type: "REAL", nullable: true),
                    time_limit = table.Column<double>(type: "REAL", nullable: true),
                    memory_limit = table.Column<long>(type: "INTEGER", nullable: true),
                    iteration_limit = table.Column<long>(type: "INTEGER", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_run", x => x.id);
                    table.ForeignKey(
                        name: "fk_q_run_q_task_id",
                        column: x => x.id,
                        principalTable: "q_task",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "q_row_bound",
                columns: table => new
                {
                    bound_set_id = table.Column<long>(type: "INTEGER", nullable: false),
                    i = table.Column<int>(type: "INTEGER", nullable: false),
                    u = table.Column<double>(type: "REAL", nullable: true),
                    v = table.Column<double>(type: "REAL", nullable: true),
                    l = table.Column<double>(type: "REAL", nullable: true),
                    m = table.Column<double>(type: "REAL", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_row_bound", x => new { x.bound_set_id, x.i });
                    table.ForeignKey(
                        name: "fk_q_row_bound_q_bound_set_bound_set_id",
                        column: x => x.bound_set_id,
                        principalTable: "q_bound_set",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "q_result",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "INTEGER", nullable: false),
                    status = table.Column<string>(type: "TEXT", nullable: false),
                    stop_reason = table.Column<string>(type: "TEXT", nullable: false),
                    algorithm = table.Column<string>(type: "TEXT", nullable: true),
                    objective = table.Column<double>(type: "REAL", nullable: true),
                    bound = table.Column<double>(type: "REAL", nullable: true),
                    root_bound = table.Column<double>(type: "REAL", nullable: true),
                    gap = table.Column<double>(type: "REAL", nullable: true),
                    seconds = table.Column<double>(type: "REAL", nullable: false),
                    cpu_seconds = table.Column<double>(type: "REAL", nullable: false),
                    nodes = table.Column<long>(type: "INTEGER", nullable: false),
                    iterations = table.Column<long>(type: "INTEGER", nullable: false),
                    peak_memory_bytes = table.Column<long>(type: "INTEGER", nullable: false),
                    verified = table.Column<bool>(type: "INTEGER", nullable: true),
                    version = table.Column<string>(type: "TEXT", nullable: false),
                    worker = table.Column<string>(type: "TEXT", nullable: false),
                    cpu_model = table.Column<string>(type: "TEXT", nullable: false),
                    note = table.Column<string>(type: "TEXT", nullable: true),
                    solution = table.Column<string>(type: "TEXT", nullable: true),
                    permutation = table.Column<string>(type: "TEXT", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_result", x => x.run_id);
                    table.ForeignKey(
                        name: "fk_q_result_q_run_run_id",
                        column: x => x.run_id,
                        principalTable: "q_run",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "q_sweep_run",
                columns: table => new
                {
                    sweep_id = table.Column<long>(type: "INTEGER", nullable: false),
                    run_id = table.Column<long>(type: "INTEGER", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_sweep_run", x => new { x.sweep_id, x.run_id });
                    table.ForeignKey(
                        name: "fk_q_sweep_run_q_sweep_sweep_id",
                        column: x => x.sweep_id,
                        principalTable: "q_sweep",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                    table.ForeignKey(
                        name: "fk_q_sweep_run_runs_run_id",
                        column: x => x.run_id,
                        principalTable: "q_run",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "q_trace",
                columns: table => new
                {
                    run_id = table.Column<long>(type: "INTEGER", nullable: false),
                    step = table.Column<int>(type: "INTEGER", nullable: false),
                    seconds = table.Column<double>(type: "REAL", nullable: false),
                    iteration = table.Column<long>(type: "INTEGER", nullable: false),
                    objective = table.Column<double>(type: "REAL", nullable: true),
                    bound = table.Column<double>(type: "REAL", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_q_trace", x => new { x.run_id, x.step });
                    table.ForeignKey(
                        name: "fk_q_trace_q_result_run_id",
                        column: x => x.run_id,
                        principalTable: "q_result",
                        principalColumn: "run_id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "ix_q_bound_set_instance_id",
                table: "q_bound_set",
                column: "instance_id");

            migrationBuilder.CreateIndex(
                name: "ix_q_result_seconds",
                table: "q_result",
                column: "seconds");

            migrationBuilder.CreateIndex(
                name: "ix_q_run_identity",
                table: "q_run",
                column: "identity");

            migrationBuilder.CreateIndex(
                name: "ix_q_sweep_name",
                table: "q_sweep",
                column: "name",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_q_sweep_instance_instance_id",
                table: "q_sweep_instance",
                column: "instance_id");

            migrationBuilder.CreateIndex(
                name: "ix_q_sweep_run_run_id",
                table: "q_sweep_run",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "ix_q_task_bound_set_id_kind",
                table: "q_task",
                columns: new[] { "bound_set_id", "kind" },
                filter: "bound_set_id IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_q_task_finished_at",
                table: "q_task",
                column: "finished_at",
                filter: "state = 'failed'");

            migrationBuilder.CreateIndex(
                name: "ix_q_task_instance_id_id",
                table: "q_task",
                columns: new[] { "instance_id", "id" });

            migrationBuilder.CreateIndex(
                name: "ix_q_task_sweep_id_position",
                table: "q_task",
                columns: new[] { "sweep_id", "position" },
                filter: "state = 'queued'");

            migrationBuilder.CreateIndex(
                name: "ix_q_task_worker_id",
                table: "q_task",
                column: "worker_id",
                filter: "state = 'running'");

            migrationBuilder.CreateIndex(
                name: "ix_q_worker_alive_until",
                table: "q_worker",
                column: "alive_until");

            migrationBuilder.Sql(ViewScripts.Read("Views1.sql"));
        }
    }
}
