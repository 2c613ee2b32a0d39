#include "cli/job.h"

#include "cli/summary.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>

static void describe_surface(const pair_job *job, const cli_operand *operand, size_t index, char *text,
                             size_t size)
{
    const char *name = ssi_cli_operand_name(operand, index);
    const char *side = job->a == job->b ? "" : (operand == job->a ? " of A" : " of B");
    (void)snprintf(text, size, name[0] ? "surface %zu%s (%.60s)" : "surface %zu%s%s", index, side, name);
}

void ssi_cli_job_describe_pair(const pair_job *job, size_t a, size_t b, char *text, size_t size)
{
    char first[100], second[100] = "itself";
    describe_surface(job, job->a, a, first, sizeof first);
    if (job->plan->plane_frame)
        (void)snprintf(second, sizeof second, "plane %zu", b);
    else if (job->a != job->b || a != b)
        describe_surface(job, job->b, b, second, sizeof second);
    (void)snprintf(text, size, "%s and %s", first, second);
}

static void count_result(job_findings *findings, const ssi_result *result)
{
    const ssi_statistics *work = ssi_result_statistics(result);
    ++findings->tried;
    findings->incomplete += ssi_result_coverage(result) == SSI_COVERAGE_INCOMPLETE;
    findings->sampled += ssi_result_coverage(result) == SSI_COVERAGE_SAMPLED;
    findings->tolerance = fmax(findings->tolerance, ssi_result_tolerance(result));
    findings->work.cells += work->cells;
    findings->work.gap_models += work->gap_models;
    findings->work.critical_points += work->critical_points;
    findings->work.seeds += work->seeds;
    findings->work.evaluations += work->evaluations;
    findings->work.newton_steps += work->newton_steps;
    findings->work.spans += work->spans;
}

/* An empty result that is only sampled is kept: leaving it out would claim that the surfaces are apart. */
static bool is_known_apart(const ssi_result *result)
{
    return ssi_result_coverage(result) == SSI_COVERAGE_COMPLETE && ssi_result_vertex_count(result) == 0 &&
           ssi_result_overlap_count(result) == 0;
}

static bool keep_pair(job_findings *findings, found_pair pair)
{
    if (findings->count == findings->capacity) {
        const size_t capacity = 2 * findings->capacity + 8;
        found_pair *pairs = realloc(findings->pairs, capacity * sizeof *pairs);
        if (!pairs)
            return false;
        findings->pairs = pairs;
        findings->capacity = capacity;
    }
    findings->pairs[findings->count++] = pair;
    return true;
}

static void name_pair_in_error(pair_job *job, size_t a, size_t b)
{
    const ssi_error inner = job->error;
    const bool two_files = job->a != job->b;
    char pair[208];
    ssi_cli_job_describe_pair(job, a, b, pair, sizeof pair);
    if (snprintf(job->error.message, sizeof job->error.message, "%s%s%s: %s: %s", job->a->path,
                 two_files ? ", " : "", two_files ? job->b->path : "", pair,
                 inner.message) >= (int)sizeof job->error.message)
        job->error = inner; /* The reason matters more than the place. */
}

ssi_status ssi_cli_job_record(pair_job *job, size_t a, size_t b, ssi_status status, ssi_result *result)
{
    if (status != SSI_OK && status != SSI_INCOMPLETE) {
        name_pair_in_error(job, a, b);
        return status;
    }
    count_result(&job->findings, result);
    if (is_known_apart(result)) {
        ssi_result_free(result);
    } else if (!keep_pair(&job->findings, (found_pair){a, b, result})) {
        ssi_result_free(result);
        return ssi_cli_no_memory(&job->error);
    }
    return ssi_cli_stop_requested(NULL) ? SSI_CANCELLED : SSI_OK;
}

static void forget_computation(pair_job *job)
{
    for (size_t i = 0; i < job->findings.count; ++i)
        ssi_result_free(job->findings.pairs[i].result);
    free(job->findings.pairs);
    job->findings = (job_findings){0};
    for (size_t i = 0; i < job->arguments->operand_count; ++i)
        ssi_cli_operand_unprepare(&job->files[i]);
}

static double seconds_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static ssi_status compute(pair_job *job)
{
    ssi_status status = SSI_OK;
    for (size_t i = 0; status == SSI_OK && i < job->arguments->operand_count; ++i)
        status = ssi_cli_operand_prepare(&job->files[i], &job->error);
    return status == SSI_OK ? job->plan->search(job) : status;
}

static ssi_status compute_as_often_as_asked(pair_job *job)
{
    if (job->arguments->repeat == 0)
        return compute(job);
    double best = INFINITY;
    for (size_t run = 0; run < job->arguments->repeat; ++run) {
        forget_computation(job);
        const double start = seconds_now();
        const ssi_status status = compute(job);
        best = fmin(best, seconds_now() - start);
        if (status != SSI_OK)
            return status;
    }
    fprintf(stderr, "seconds: %.9f\n", best);
    return SSI_OK;
}

static ssi_status write_findings(pair_job *job)
{
    const job_findings *findings = &job->findings;
    ssi_pair *pairs = calloc(findings->count + 1, sizeof *pairs);
    ssi_analytic *planes = calloc(findings->count + 1, sizeof *planes);
    for (size_t i = 0; pairs && planes && i < findings->count; ++i) {
        const found_pair *found = &findings->pairs[i];
        pairs[i] =
            (ssi_pair){found->a, found->b, ssi_cli_operand_name(job->a, found->a), .result = found->result};
        if (job->plan->plane_frame) {
            planes[i] = job->plan->plane_frame(job->arguments, found->b);
            pairs[i].plane = &planes[i];
        } else {
            pairs[i].name_b = ssi_cli_operand_name(job->b, found->b);
        }
    }
    const ssi_status status = pairs && planes
                                  ? ssi_pairs_write(job->arguments->output, pairs, findings->count,
                                                    findings->tolerance, &job->error)
                                  : ssi_cli_no_memory(&job->error);
    free(planes);
    free(pairs);
    return status;
}

/* A request to stop is reported once, as the program ends. */
static exit_status report_error(const pair_job *job)
{
    return ssi_cli_stop_requested(NULL) ? STATUS_FAILED
                                        : ssi_cli_complain(STATUS_FAILED, "%s", job->error.message);
}

static exit_status report_findings(pair_job *job)
{
    if (job->arguments->statistics)
        ssi_cli_summary_print_work(&job->findings);
    if (!job->arguments->output)
        ssi_cli_summary_print(job);
    else if (write_findings(job) != SSI_OK)
        return report_error(job);
    if (job->findings.incomplete == 0)
        return STATUS_DONE;
    return ssi_cli_complain(STATUS_INCOMPLETE,
                            "incomplete: the result lists unresolved regions in %zu of %zu pairs",
                            job->findings.incomplete, job->findings.tried);
}

static bool is_same_file(const char *first, const char *second)
{
    struct stat one, other;
    return stat(first, &one) == 0 && stat(second, &other) == 0 && S_ISREG(one.st_mode) &&
           one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

static exit_status check_output(const cli_arguments *arguments)
{
    if (!arguments->output)
        return STATUS_DONE;
    ssi_error error;
    if (ssi_pairs_check_format(arguments->output, &error) != SSI_OK)
        return ssi_cli_complain(STATUS_BAD_USAGE, "%s", error.message);
    for (size_t i = 0; i < arguments->operand_count; ++i) {
        if (is_same_file(arguments->output, arguments->operands[i]))
            return ssi_cli_complain(STATUS_BAD_USAGE, "%s: the result would replace an input file",
                                    arguments->output);
    }
    return STATUS_DONE;
}

static exit_status carry_out(pair_job *job)
{
    for (size_t i = 0; i < job->arguments->operand_count; ++i) {
        if (ssi_cli_operand_open(&job->files[i], job->arguments->operands[i], &job->error) != SSI_OK)
            return report_error(job);
    }
    const exit_status arranged = job->plan->arrange ? job->plan->arrange(job) : STATUS_DONE;
    if (arranged != STATUS_DONE)
        return arranged;
    return compute_as_often_as_asked(job) == SSI_OK ? report_findings(job) : report_error(job);
}

exit_status ssi_cli_job_run(const job_plan *plan, const cli_arguments *arguments)
{
    exit_status status = check_output(arguments);
    if (status != STATUS_DONE)
        return status;
    pair_job job = {.plan = plan, .arguments = arguments, .options = arguments->options};
    job.options.cancel = ssi_cli_stop_requested;
    job.a = &job.files[0];
    job.b = &job.files[arguments->operand_count - 1];
    status = carry_out(&job);
    forget_computation(&job);
    for (size_t i = 0; i < arguments->operand_count; ++i)
        ssi_cli_operand_close(&job.files[i]);
    return status;
}
