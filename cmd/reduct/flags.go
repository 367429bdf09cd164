package main

// The kinds of value that flags take.

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"
)

// A byteSize is a flag such as 500M, 1.5GB or 2GiB. Units are powers of 1024.
type byteSize uint64

func (s *byteSize) String() string { return strconv.FormatUint(uint64(*s), 10) }
func (s *byteSize) Type() string   { return "size" }

func (s *byteSize) Set(text string) error {
	number := strings.TrimRight(strings.ToUpper(text), "KMGTIB ")
	unit := strings.TrimSpace(strings.ToUpper(text)[len(number):])
	power := 0
	if unit != "" && unit != "B" {
		power = strings.IndexByte("KMGT", unit[0]) + 1
		if suffix := unit[1:]; power == 0 || suffix != "" && suffix != "B" && suffix != "IB" {
			number = ""
		}
	}
	n, err := strconv.ParseFloat(number, 64)
	if n = math.Ldexp(n, 10*power); err != nil || !(n >= 1<<20 && n < math.MaxInt64) {
		return errors.New("expected a size of at least 1M, such as 500M or 4G")
	}
	*s = byteSize(n)
	return nil
}

// A duration is a flag whose error shows how to write one.
type duration time.Duration

func (d *duration) Type() string { return "duration" }

func (d *duration) String() string {
	if *d == 0 {
		return "0" // which the help leaves out
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(text string) error {
	parsed, err := time.ParseDuration(text)
	if err != nil {
		return errors.New("expected a number with a unit, such as 500ms, 30s or 5m")
	}
	*d = duration(parsed)
	return nil
}
