/* htm16xx.h: a virtual HTM16xx / TM16xx LED-driver chip for firmware tests. C99 or C++; link with -lhtm16xx.
 * SPDX-License-Identifier: MIT
 *
 * Status   Every function but htm16xx_error_message returns HTM16XX_OK or an error. A refused call leaves the chip as it was.
 * Time     Picoseconds since power-on, up to 50 days. It never runs backwards; calls at one time take effect in their order.
 * Levels   0 is low. Any other level that you pass is high.
 * Pointers None may be NULL unless its function says so, and none is kept after the call. Text is UTF-8.
 * Buffers  A result of varying length takes (buffer, capacity, needed), counted in elements, a text's final NUL included.
 *          `needed` may be NULL. If the buffer is too short, the call sets *needed, makes a text empty and returns
 *          HTM16XX_ERROR_BUFFER. The buffer may be NULL when its capacity is 0.
 * Threads  One chip is for one thread at a time. Separate chips may run on separate threads.
 * Versions Later ones only add: functions, constants, error codes, and fields at the end of a struct that starts with its size.
 */
#ifndef HTM16XX_H
#define HTM16XX_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Handles are checked on every call. They are not addresses. */
typedef struct htm16xx_chip htm16xx_chip;
typedef struct htm16xx_snapshot htm16xx_snapshot;

typedef int64_t htm16xx_time;
#define HTM16XX_NS(count) ((count) * INT64_C(1000))
#define HTM16XX_US(count) ((count) * INT64_C(1000000))
#define HTM16XX_MS(count) ((count) * INT64_C(1000000000))

/* A RAM byte not written since power-on, or a pin that depends on one. */
enum { HTM16XX_UNKNOWN = -1 };

/* ---- Errors ---- */

typedef int htm16xx_status;
enum {
    HTM16XX_OK = 0,
    HTM16XX_ERROR_HANDLE = 1,   /* a handle that is null, destroyed, made up or of the other kind */
    HTM16XX_ERROR_ARGUMENT = 2, /* a null pointer, or a value out of range */
    HTM16XX_ERROR_TIME = 3,     /* time running backwards or past its limit, or a window outside the run */
    HTM16XX_ERROR_BUFFER = 4,   /* a buffer that is too short */
    HTM16XX_ERROR_INPUT = 5,    /* an unknown name, or a file that cannot be read, understood or written */
    HTM16XX_ERROR_STATE = 6,    /* a call that needs a VCD log to be open, or none to be; a report on no traffic */
    HTM16XX_ERROR_INTERNAL = 7  /* out of memory, or a fault in the library: destroy the chip */
};

/* Why this thread's latest failed call failed; "" if none has. Never NULL. The thread's next failure overwrites the text. */
const char *htm16xx_error_message(void);

/* ---- Creating a chip ---- */

enum {
    HTM16XX_DIN_TIED_TO_DOUT = 1, /* on a part with separate DIN and DOUT, the board ties them into one line */
    HTM16XX_OMS_GROUNDED = 2,     /* TM1649: parallel touch output */
    HTM16XX_LSC_GROUNDED = 4      /* TM1649: slow waking from standby */
};

/* Start from HTM16XX_OPTIONS_INIT. Zero is the default of every field but the size. */
typedef struct htm16xx_options {
    uint32_t size;         /* sizeof(htm16xx_options) */
    uint32_t flags;        /* any of the flags above */
    int64_t oscillator_hz; /* 1 kHz to 100 MHz, or 0 for the part's nominal frequency */
    htm16xx_time phase;    /* how far into a frame the scan is at time 0; up to 1 s */
    htm16xx_time bounce;   /* for how long a contact chatters after a press or release; up to 1 s */

    /* With either of these, a line that is let go rises late. The other is then 10 k or 100 pF. */
    int32_t pull_up_ohms;    /* 100 to 10 million, or HTM16XX_NO_PULL_UP */
    int32_t line_picofarads; /* 1 to 1 million */
} htm16xx_options;
#define HTM16XX_NO_PULL_UP (-1)
#define HTM16XX_OPTIONS_INIT {sizeof(htm16xx_options), 0, 0, 0, 0, 0, 0}

/* Powers a chip on at time 0, with STB and CLK high and DIO released. On failure *chip is NULL.
 * part     a name such as "TM1638", or the path of a part file
 * board    a name such as "led-and-key", the path of a board file, or NULL for "cathode"
 * options  may be NULL */
htm16xx_status htm16xx_create(const char *part, const char *board, const htm16xx_options *options, htm16xx_chip **chip);

/* Finishes an open VCD log and frees the chip. The chip is gone even if the log could not be written. */
htm16xx_status htm16xx_destroy(htm16xx_chip *chip);

/* The built-in parts, with a newline between names. */
htm16xx_status htm16xx_part_names(char *text, size_t capacity, size_t *needed);

/* The part being modelled. */
htm16xx_status htm16xx_part_name(const htm16xx_chip *chip, char *text, size_t capacity, size_t *needed);

/* ---- Pins and time. A call that takes a time moves the chip to it. ---- */

htm16xx_status htm16xx_set_stb(htm16xx_chip *chip, htm16xx_time time, int level);
htm16xx_status htm16xx_set_clk(htm16xx_chip *chip, htm16xx_time time, int level);

/* Drives DIO, or DIN on a part with a separate output. Driving it high during a key read fights the chip. */
htm16xx_status htm16xx_set_dio(htm16xx_chip *chip, htm16xx_time time, int level);

/* Leaves DIO to the pull-up and the chip, as an input pin or an open-drain high does. */
htm16xx_status htm16xx_release_dio(htm16xx_chip *chip, htm16xx_time time);

/* Reads DIO as the firmware would, or DOUT on a part with a separate output: 0 or 1. Reading too early is a finding. */
htm16xx_status htm16xx_read_dio(htm16xx_chip *chip, htm16xx_time time, int *level);

/* What the chip itself does with DIO now, for a simulator that has a wire of its own: *level is 0 while it pulls low, else 1.
 * Unless a pin moves first, that holds until *until, which is HTM16XX_NEVER if no change is due. Asking is never a finding. */
#define HTM16XX_NEVER INT64_MAX
htm16xx_status htm16xx_answer(const htm16xx_chip *chip, int *level, htm16xx_time *until);

/* Sets BIN2, the TM1649's touch clock. htm16xx_output reads the data from "BIN3". */
htm16xx_status htm16xx_set_touch_clock(htm16xx_chip *chip, htm16xx_time time, int level);

/* Let time pass. Any length costs the same, unless a VCD is being logged. */
htm16xx_status htm16xx_advance_to(htm16xx_chip *chip, htm16xx_time time);
htm16xx_status htm16xx_advance(htm16xx_chip *chip, htm16xx_time duration);

/* The latest time given to the chip. */
htm16xx_status htm16xx_now(const htm16xx_chip *chip, htm16xx_time *time);

/* ---- Keys: "K1/KS3", a button of the board, or "KEY1" for a touch pad. A read shows a change once the scan has latched it. ---- */

htm16xx_status htm16xx_press_key(htm16xx_chip *chip, const char *key);
htm16xx_status htm16xx_release_key(htm16xx_chip *chip, const char *key);

/* ---- Whole transactions with legal timing, for tests that do not care about pins. Each starts now and moves time on. ---- */

/* A command, then any data. */
htm16xx_status htm16xx_send(htm16xx_chip *chip, const uint8_t *bytes, size_t count);

/* A read command and all of the part's key bytes. */
htm16xx_status htm16xx_read_keys(htm16xx_chip *chip, uint8_t *bytes, size_t capacity, size_t *needed);

/* The TM1649's touch word: 0xA0FF when no pad is touched. */
htm16xx_status htm16xx_read_touch(htm16xx_chip *chip, uint16_t *word);

/* ---- Hardware SPI, for parts with STB. Wrong settings give findings. Each call starts now and moves time on. ---- */

/* Settings are a mode from 0 to 3, with any of these flags. The chips are made for 3 | HTM16XX_SPI_LSB_FIRST. */
enum {
    HTM16XX_SPI_LSB_FIRST = 4,  /* without it, the highest bit goes first */
    HTM16XX_SPI_MOSI_DIRECT = 8 /* no resistor between MOSI and DIO, so a high fights the chip in a key read */
};

/* Puts CLK at the mode's idle level, and lowers STB 2 us later. */
htm16xx_status htm16xx_spi_select(htm16xx_chip *chip, int settings);

/* Clocks `count` bytes at 1 Hz to 100 MHz, and leaves STB alone. The next transfer follows with no gap, unless time is advanced.
 * sent      send FF to read keys; NULL lets go of DIO, as a peripheral's three-wire mode does
 * received  takes what the line carried; may be NULL, or the same as `sent` */
htm16xx_status htm16xx_spi_transfer(htm16xx_chip *chip, int settings, int32_t rate_hz, const uint8_t *sent, uint8_t *received,
                                    size_t count);

/* Raises STB after 2 us, and lets go of DIO. */
htm16xx_status htm16xx_spi_deselect(htm16xx_chip *chip);

/* ---- What the chip holds and shows now ---- */

/* The display RAM from address 0, at most 16 values: each 0 to 255, or HTM16XX_UNKNOWN. */
htm16xx_status htm16xx_ram(const htm16xx_chip *chip, int *values, size_t capacity, size_t *needed);

enum {
    HTM16XX_REGISTER_DISPLAY_ON = 100,    /* 0 or 1 */
    HTM16XX_REGISTER_BRIGHTNESS = 101,    /* 0 (1/16 duty) to 7 (14/16) */
    HTM16XX_REGISTER_GRIDS = 102,         /* how many grids the display mode scans */
    HTM16XX_REGISTER_IN_TRANSACTION = 103 /* 1 while STB is low, or a two-wire frame is being clocked: a bad time to end a run */
};
htm16xx_status htm16xx_register(const htm16xx_chip *chip, int which, int *value);

/* The level of a pin such as "SEG1" (1 when sourcing), "GRID2" or "DOUT" (0 when sinking) or "BIN3": 0, 1 or HTM16XX_UNKNOWN. */
htm16xx_status htm16xx_output(const htm16xx_chip *chip, const char *pin, int *level);

/* For how long the LED between SEGn and GRIDn was lit in a window, which lies within the display's last 16,384 changes and
 * ends by now. Unknown RAM counts as dark. */
htm16xx_status htm16xx_on_time(const htm16xx_chip *chip, int segment, int grid, htm16xx_time from, htm16xx_time to,
                               htm16xx_time *lit);

/* The digits from the left, each followed by its point and colon, without trailing blanks; "" when the display is off.
 * A shape that is both a digit and a letter reads as the digit, one that is neither as '#', and unknown RAM as '?'. */
htm16xx_status htm16xx_panel_text(const htm16xx_chip *chip, char *text, size_t capacity, size_t *needed);

/* The board's named LEDs that are lit, with a newline between names. */
htm16xx_status htm16xx_panel_leds(const htm16xx_chip *chip, char *text, size_t capacity, size_t *needed);

/* The digits drawn on three lines. */
htm16xx_status htm16xx_panel_drawing(const htm16xx_chip *chip, char *text, size_t capacity, size_t *needed);

/* ---- Findings: the verdict on the firmware as if the run ended now. One for each rule that fired, from index 0, errors first. ---- */

/* How many transactions the chip has executed. A test that expects no findings should expect some of these. */
htm16xx_status htm16xx_transaction_count(const htm16xx_chip *chip, int64_t *count);

htm16xx_status htm16xx_finding_count(const htm16xx_chip *chip, size_t *count);

enum { HTM16XX_SEVERITY_NOTE = 0, HTM16XX_SEVERITY_WARNING = 1, HTM16XX_SEVERITY_ERROR = 2 };
enum {
    HTM16XX_FINDING_SEVERITY = 200,    /* one of the severities above */
    HTM16XX_FINDING_OCCURRENCES = 201, /* how many times the rule fired */
    HTM16XX_FINDING_FIRST_TIME = 202   /* when it first did */
};
htm16xx_status htm16xx_finding_value(const htm16xx_chip *chip, size_t index, int which, int64_t *value);

enum {
    HTM16XX_FINDING_RULE = 300,    /* such as "read-wait"; these names never change, while the other texts may */
    HTM16XX_FINDING_MESSAGE = 301, /* what happened */
    HTM16XX_FINDING_FIX = 302,     /* what to change */
    HTM16XX_FINDING_SUMMARY = 303, /* severity, rule, message and first place, on one line */
    HTM16XX_FINDING_PART_OF = 304  /* the rule of another finding that explains this one, or "" */
};
htm16xx_status htm16xx_finding_text(const htm16xx_chip *chip, size_t index, int which, char *text, size_t capacity, size_t *needed);

/* ---- The report: what `htm16xx check` prints, for people. Its wording may change. ---- */

enum {
    HTM16XX_REPORT_STRICT = 1, /* warnings fail too */
    HTM16XX_REPORT_COLOUR = 2  /* with a terminal's colour codes */
};

/* Start from HTM16XX_REPORT_OPTIONS_INIT. Any pointer may be NULL. */
typedef struct htm16xx_report_options {
    uint32_t size;           /* sizeof(htm16xx_report_options) */
    uint32_t flags;          /* any of the flags above */
    const char *name;        /* what was run; the first line is "name: description" */
    const char *description;
    const char *notes;       /* your own, with a newline between them */
    const char *ignored;     /* rules whose findings are left out, with a comma between them */

    /* Asked for each place of a finding: which of your code moved the pins at that time? It may leave the text empty, and must not
     * call this library. */
    void (*code_at)(void *context, htm16xx_time time, char *text, size_t capacity);
    void *context;
} htm16xx_report_options;
#define HTM16XX_REPORT_OPTIONS_INIT {sizeof(htm16xx_report_options), 0, 0, 0, 0, 0, 0, 0}

/* The findings, timing margins, verdict, RAM and panel, as if the run ended now. A board that was not named is guessed. `options` may
 * be NULL. *passed is 1 or 0, even if the buffer is short. A chip that was sent nothing never passes: that is HTM16XX_ERROR_STATE. */
htm16xx_status htm16xx_report(const htm16xx_chip *chip, const htm16xx_report_options *options, int *passed, char *text,
                              size_t capacity, size_t *needed);

/* ---- Snapshots ---- */

/* Copies the whole state, time and findings included. On failure *snapshot is NULL. */
htm16xx_status htm16xx_save(const htm16xx_chip *chip, htm16xx_snapshot **snapshot);

/* Goes back to a state that this same chip saved, any number of times, but not while a VCD is being logged. */
htm16xx_status htm16xx_restore(htm16xx_chip *chip, const htm16xx_snapshot *snapshot);

/* Frees a snapshot, before or after its chip. */
htm16xx_status htm16xx_destroy_snapshot(htm16xx_snapshot *snapshot);

/* ---- Waveforms ---- */

/* Logs every pin and register from now on. The file appears, whole, at htm16xx_finish_vcd or htm16xx_destroy.
 * If the disk fills, a call that moves time returns HTM16XX_ERROR_INPUT, perhaps part done, until the log is finished. */
htm16xx_status htm16xx_start_vcd(htm16xx_chip *chip, const char *path);
htm16xx_status htm16xx_finish_vcd(htm16xx_chip *chip);

#ifdef __cplusplus
}
#endif

#endif
