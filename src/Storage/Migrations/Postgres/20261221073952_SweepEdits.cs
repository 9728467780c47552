using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Quadrille.Storage.Migrations.Postgres
{
    /// <inheritdoc />
    internal sealed partial class SweepEdits : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<int>(
                name: "file",
                table: "q_sweep_run",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<bool>(
                name: "is_dropped",
                table: "q_sweep_run",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<bool>(
                name: "is_superseded",
                table: "q_sweep_instance",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<string>(
                name: "source",
                table: "q_sweep_instance",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<long>(
                name: "dropped",
                table: "q_sweep",
                type: "bigint",
                nullable: false,
                defaultValue: 0L);

            migrationBuilder.AddColumn<string[]>(
                name: "files",
                table: "q_sweep",
                type: "text[]",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "broker_alarm",
                table: "q_meta",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<DateTime>(
                name: "broker_alarm_at",
                table: "q_meta",
                type: "timestamp with time zone",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "expected_seconds",
                table: "q_bound_set",
                type: "double precision",
                nullable: true);

            migrationBuilder.Sql(ViewScripts.ForPostgres("Views3.sql"));
        }
    }
}
