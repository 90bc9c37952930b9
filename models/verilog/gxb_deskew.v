`timescale 1ns / 1ps

// XAUI channel aligner: a 16-word FIFO for each lane, and the deskew state machine
// (guide figure 5-8, IEEE 802.3 clause 48).
module gxb_deskew #(
    parameter width = 8  // Data bits of a lane: its byte, and above it any flags that travel along
) (
    input      [3:0]         clk,  // Each lane writes on its own; lane 0's reads
    input                    reset,
    input      [4*width-1:0] data_in,
    input      [3:0]         ctrl_in,
    input      [3:0]         invalid_in,
    input      [3:0]         sync_in,
    output reg [4*width-1:0] data_out = 0,
    output reg [3:0]         ctrl_out = 0,
    output reg [3:0]         invalid_out = 0,
    output reg [3:0]         sync_out = 0,
    output                   channelaligned
);
  localparam [7:0] K28_3 = {3'd3, 5'd28};  // /A/
  localparam [3:0] LONGEST_WAIT = 10;

  localparam [2:0] LOSS_OF_ALIGNMENT = 0, ALIGN_DETECT_1 = 1, ALIGN_DETECT_2 = 2, ALIGN_DETECT_3 = 3;
  localparam [2:0] ALIGN_ACQUIRED_1 = 4, ALIGN_ACQUIRED_2 = 5, ALIGN_ACQUIRED_3 = 6, ALIGN_ACQUIRED_4 = 7;

  reg [2:0] state = LOSS_OF_ALIGNMENT;
  reg [3:0] waited = 0;
  assign channelaligned = state >= ALIGN_ACQUIRED_1;

  // The column at the read pointers.
  wire [4*width-1:0] data;
  wire [3:0] ctrl, invalid, sync, shows_a;
  wire in_sync = &sync;
  wire a_column = &shows_a;
  wire deskew_error = |shows_a && !a_column;

  reg [2:0] next;
  always @*
    if (reset || !in_sync) next = LOSS_OF_ALIGNMENT;
    else if (!a_column && !deskew_error) next = state;
    else
      case (state)
        LOSS_OF_ALIGNMENT: next = a_column ? ALIGN_DETECT_1 : LOSS_OF_ALIGNMENT;
        ALIGN_DETECT_1: next = a_column ? ALIGN_DETECT_2 : LOSS_OF_ALIGNMENT;
        ALIGN_DETECT_2: next = a_column ? ALIGN_DETECT_3 : LOSS_OF_ALIGNMENT;
        ALIGN_DETECT_3: next = a_column ? ALIGN_ACQUIRED_1 : LOSS_OF_ALIGNMENT;
        ALIGN_ACQUIRED_1: next = a_column ? ALIGN_ACQUIRED_1 : ALIGN_ACQUIRED_2;
        ALIGN_ACQUIRED_2: next = a_column ? ALIGN_ACQUIRED_1 : ALIGN_ACQUIRED_3;
        ALIGN_ACQUIRED_3: next = a_column ? ALIGN_ACQUIRED_2 : ALIGN_ACQUIRED_4;
        ALIGN_ACQUIRED_4: next = a_column ? ALIGN_ACQUIRED_3 : LOSS_OF_ALIGNMENT;
      endcase

  // The early lanes stay on their /A/ until the late ones show theirs.
  wire waiting = !reset && state == LOSS_OF_ALIGNMENT && in_sync && deskew_error && waited < LONGEST_WAIT;
  wire centre = next == LOSS_OF_ALIGNMENT && !waiting;

  genvar n;
  generate
    for (n = 0; n < 4; n = n + 1) begin : lane
      reg [width+2:0] ring[0:15];
      reg [3:0] write_pointer = 0;
      reg [3:0] read_pointer = 15;

      integer i;
      initial for (i = 0; i < 16; i = i + 1) ring[i] = 0;

      always @(posedge clk[n])
        if (reset) for (i = 0; i < 16; i = i + 1) ring[i] <= 0;
        else begin
          ring[write_pointer] <= {sync_in[n], invalid_in[n], ctrl_in[n], data_in[width*n+:width]};
          write_pointer <= write_pointer + 4'd1;
        end

      assign {sync[n], invalid[n], ctrl[n], data[width*n+:width]} = ring[read_pointer];
      assign shows_a[n] = !invalid[n] && ctrl[n] && data[width*n+:8] == K28_3;

      always @(posedge clk[0])
        if (centre) read_pointer <= write_pointer - 4'd1;
        else if (!(waiting && shows_a[n])) read_pointer <= read_pointer + 4'd1;
    end
  endgenerate

  always @(posedge clk[0]) begin
    state <= next;
    waited <= waiting ? waited + 4'd1 : 4'd0;
    if (reset) {sync_out, invalid_out, ctrl_out, data_out} <= 0;
    else {sync_out, invalid_out, ctrl_out, data_out} <= {sync, invalid, ctrl, data};
  end
endmodule
