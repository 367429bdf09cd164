package ports

import (
	"syscall"
	"time"
)

func timesOf(s *syscall.Stat_t) (accessed, changed time.Time) {
	return time.Unix(s.Atim.Unix()), time.Unix(s.Ctim.Unix())
}
