`timescale 1ps / 1ps

// A receiver's PLL, clock recovery unit and deserializer (docs/timing.md, "Clock recovery and deserializer").
/* verilator lint_off BLKSEQ */
module gxb_cru #(
    parameter W = 10,
    parameter D = 1,
    parameter M = 10,
    parameter ppm = 1000,
    parameter detect_signal = 0,
    parameter reverse_loopback = 0
) (
    input              reference,
    input              power_down,
    input              line,
    input              locktorefclk,
    input              locktodata,
    input              srlpbk,
    output             locked,
    output reg         freqlocked = 0,
    output reg         signaldetect = 0,
    output reg [W-1:0] rx_word = 0,
    output reg         word_clk = 0,
    output reg         fabric_clk = 0,
    output reg         clkout = 0,    // The fabric clock, while the PLL is powered
    output reg         reversed = 0,  // Reverse serial loopback is in force
    output reg         retimed = 0    // and sends this bit
);
  localparam SAMPLES_TO_LOCK = 160, WINDOW = 8192, SAMPLES_TO_SILENCE = 160;

  wire powered;
  gxb_pll #(.M(M)) pll (.reference(reference), .power_down(power_down), .powered(powered), .locked(locked));
  gxb_history #(.width(3)) controls (.signal({srlpbk, locktorefclk, locktodata}));

  // The line's history. A change counts as a transition once its step is over, if it was not undone.
  reg line_earlier = 0, line_latest;
  real changed_at = 0, earlier_transition = 0;
  initial line_latest = line;
  always @(line) begin : watch
    real now;
    now = $realtime;
    if (now != changed_at) begin
      if (line_latest != line_earlier) earlier_transition = changed_at;
      line_earlier = line_latest;
      changed_at = now;
    end
    line_latest = line;
  end

  // The frequency detector compares the time that a window of samples takes with the reference.
  integer count = 0;
  real window_start, window_edge, window_edges;

  task open_window(input real now);
    begin
      count = 0;
      window_start = now;
      window_edge = $floor(pll.last_edge);
      window_edges = pll.edges;
    end
  endtask

  function window_fails(input real now, input real transition);
    real expected, excess;
    if (transition < window_start || pll.edges == window_edges) window_fails = 1;
    else begin
      expected = $floor(WINDOW * ($floor(pll.last_edge) - window_edge) / (M * (pll.edges - window_edges)));
      excess = $floor(now) - $floor(window_start) - expected;
      window_fails = (excess < 0 ? -excess : excess) * 1e6 > expected * ppm;
    end
  endfunction

  always begin : sample
    real now, previous, transition, guide, anchor, delay;
    integer k, place, half, quiet;
    reg [W-1:0] shifter;
    reg sampled, reverse, to_reference, to_data, on_data;
    {k, place, half, quiet, shifter, on_data} = 0;

    @(pll.steady_edge) previous = $realtime;
    anchor = pll.edge_time;
    delay = $floor(pll.measured / (2 * M));

    forever begin
      #(delay) now = $realtime;
      if (changed_at == now) begin
        sampled = line_earlier && powered;
        transition = earlier_transition;
      end else begin
        sampled = line_latest && powered;
        transition = line_latest != line_earlier ? changed_at : earlier_transition;
      end
      {reverse, to_reference, to_data} = controls.changed_at == now ? controls.earlier : controls.latest;

      // Deserializer
      shifter = {sampled, shifter[W-1:1]};
      if (place == 0) begin
        word_clk = 1;
        fabric_clk = half == 0;
        clkout = half == 0 && powered;
      end else if (place == W / 2) begin
        word_clk = 0;
        if (D == 1) {fabric_clk, clkout} = 0;
      end
      if (place != W - 1) place = place + 1;
      else begin
        rx_word = shifter;
        place = 0;
        half = D - 1 - half;
      end
      if (reverse_loopback) {reversed, retimed} <= {reverse, sampled};

      // Lock to the reference, or to the data
      count = count + 1;
      if (!locked || to_reference && !to_data) {on_data, count} = 0;
      else if (!on_data) begin
        on_data = count == SAMPLES_TO_LOCK || to_data;
        if (on_data) open_window(now);
      end else if (count == WINDOW) begin
        on_data = to_data || !window_fails(now, transition);
        open_window(now);
      end
      freqlocked <= on_data;

      if (detect_signal) begin
        quiet = transition >= previous ? 0 : quiet + 1;
        if (!powered || quiet == SAMPLES_TO_SILENCE) signaldetect <= 0;
        else if (quiet == 0) signaldetect <= 1;
      end

      // The next sample is in the middle of a bit, counted from the last guide edge.
      guide = on_data ? transition : pll.last_edge;
      if (guide >= previous) begin
        anchor = $floor(guide);
        k = 1;
      end else if (k != M - 1) k = k + 1;
      else begin
        anchor = anchor + pll.period;
        k = 0;
      end
      delay = anchor + $floor((2 * k + 1) * pll.period / (2 * M)) - $floor(now);
      if (delay < 1) delay = 1;
      previous = now;
    end
  end
endmodule

`timescale 1ns / 1ps  // For a bench that follows and sets none
