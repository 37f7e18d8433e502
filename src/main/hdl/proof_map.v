// A Yosys techmap for proofs.

// Yosys would give a division by zero and a select past the end some fixed value, and another tool may give any other.
(* techmap_celltype = "$div $mod" *)
module division (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1, _TECHMAP_CELLTYPE_ = "";
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire [Y_WIDTH-1:0] result;
  generate
    if (_TECHMAP_CELLTYPE_ == "$div" && A_SIGNED && B_SIGNED) assign result = $signed(A) / $signed(B);
    else if (_TECHMAP_CELLTYPE_ == "$div") assign result = A / B;
    else if (A_SIGNED && B_SIGNED) assign result = $signed(A) % $signed(B);
    else assign result = A % B;
  endgenerate
  assign Y = |B ? result : {Y_WIDTH{1'bx}};
endmodule

(* techmap_celltype = "$shiftx" *)
module part_select (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire [Y_WIDTH-1:0] selected, in_range;
  \$shift #(.A_SIGNED(0), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH))
      value (.A(A), .B(B), .Y(selected)), mask (.A({A_WIDTH{1'b1}}), .B(B), .Y(in_range));
  assign Y = selected | ~in_range & {Y_WIDTH{1'bx}};
endmodule

// Yosys orders the adders of a product by the names of their wires, and a checker cannot match two such trees. Here each
// bit of a product has the same gates whatever the widths are.
(* techmap_celltype = "$mul" *)
module product (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  parameter [A_WIDTH-1:0] _TECHMAP_CONSTMSK_A_ = 0;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire [Y_WIDTH-1:0] a = {{Y_WIDTH{A_SIGNED && B_SIGNED && A[A_WIDTH-1]}}, A};
  wire [Y_WIDTH-1:0] b = {{Y_WIDTH{A_SIGNED && B_SIGNED && B[B_WIDTH-1]}}, B};
  // A constant picks the rows, since those of its zeros fall away.
  wire [Y_WIDTH-1:0] rows = &_TECHMAP_CONSTMSK_A_ ? a : b, row = &_TECHMAP_CONSTMSK_A_ ? b : a;
  genvar k;
  generate
    for (k = 0; k < Y_WIDTH; k = k + 1) begin : stage
      wire [Y_WIDTH-1-k:0] sum_in, carry_in, added = row[Y_WIDTH-1-k:0] & {Y_WIDTH - k{rows[k]}};
      wire [Y_WIDTH-1-k:0] half = sum_in ^ carry_in;
      wire [Y_WIDTH-1-k:0] sum = half ^ added, carry = sum_in & carry_in | half & added;
      if (k == 0) assign {sum_in, carry_in} = 0;
      else assign sum_in = stage[k-1].sum[Y_WIDTH-k:1], carry_in = stage[k-1].carry[Y_WIDTH-1-k:0];
      assign Y[k] = sum[0];
    end
  endgenerate
endmodule
